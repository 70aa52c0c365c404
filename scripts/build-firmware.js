// Builds firmware/uno.hex with Debian's gcc-avr, avr-libc and arduino-core-avr.
//   --check          fail if the shipped file differs, and write nothing
//   --portable FILE  build what other boards run, without the AVR speed-ups, into FILE
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { check, portable } = parseArgs({ options: { check: { type: 'boolean' }, portable: { type: 'string' } } }).values;
const firmware = fileURLToPath(new URL('../firmware', import.meta.url));
const shipped = join(firmware, 'uno.hex');
const arduino = '/usr/share/arduino/hardware/arduino/avr';
const core = `${arduino}/cores/arduino`;
if (!existsSync(core)) {
  console.error('The Arduino core is missing. Run "sudo apt install gcc-avr avr-libc arduino-core-avr".');
  process.exit(1);
}

const flags = [
  ...['-mmcu=atmega328p', '-DF_CPU=16000000L', '-DARDUINO=10807', '-DDECIMAL_DIG=17', '-Os', '-flto'],
  ...['-ffunction-sections', '-fdata-sections', `-I${core}`, `-I${arduino}/variants/standard`],
  ...(portable ? ['-DSCD_PORTABLE'] : []),
];
const cpp = ['-std=gnu++11', '-fno-exceptions', '-fno-threadsafe-statics', '-x', 'c++'];
const coreFiles = ['main.cpp', 'wiring.c', 'wiring_digital.c', 'hooks.c'];
if (portable) coreFiles.push('HardwareSerial.cpp', 'HardwareSerial0.cpp', 'Print.cpp', 'abi.cpp');

const work = mkdtempSync(join(tmpdir(), 'scd-firmware-'));
try {
  const run = (tool, args) => execFileSync(tool, args, { cwd: work, stdio: 'inherit' });
  const compile = (source, object, extra) => {
    run('avr-gcc', [...flags, ...extra, '-c', source, '-o', object]);
    return object;
  };
  const objects = [
    compile(join(firmware, 'scd_bridge/scd_bridge.ino'), 'sketch.o', ['-Wall', '-Wextra', '-Werror', ...cpp]),
    ...coreFiles.map((file) => compile(`${core}/${file}`, `${file}.o`, file.endsWith('.c') ? [] : cpp)),
  ];
  run('avr-gcc', [...flags, '-Wl,--gc-sections', ...objects, '-o', 'bridge.elf']);
  run('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', 'bridge.elf', 'bridge.hex']);
  const built = readFileSync(join(work, 'bridge.hex'));
  if (!check) writeFileSync(portable ?? shipped, built);
  else if (built.equals(readFileSync(shipped))) console.log('firmware/uno.hex matches the sketch.');
  else {
    console.error('firmware/uno.hex differs from what the sketch builds. Run "npm run firmware".');
    process.exitCode = 1;
  }
} finally {
  rmSync(work, { recursive: true });
}
