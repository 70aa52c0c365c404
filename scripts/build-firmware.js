// Builds firmware/uno.hex and mega.hex with Debian's gcc-avr, avr-libc and arduino-core-avr.
//   --check                   fail if a shipped file differs, and write nothing
//   --board NAME --out FILE   build for one of the boards below, into FILE
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const UART = ['HardwareSerial.cpp', 'HardwareSerial0.cpp', 'Print.cpp', 'abi.cpp'];
const BOARDS = {
  uno: { mcu: 'atmega328p', variant: 'standard', files: [] },
  mega: { mcu: 'atmega2560', variant: 'mega', files: [] },
  leonardo: {
    mcu: 'atmega32u4',
    variant: 'leonardo',
    files: ['USBCore.cpp', 'CDC.cpp', 'PluggableUSB.cpp', 'Print.cpp', 'abi.cpp'],
    defines: ['-DUSB_VID=0x2341', '-DUSB_PID=0x8036'],
  },
  // What boards without an AVR run, on a chip that the tests can simulate.
  portable: { mcu: 'atmega328p', variant: 'standard', files: UART, defines: ['-DSCD_PORTABLE'] },
};
const SHIPPED = ['uno', 'mega'];

const options = { check: { type: 'boolean' }, board: { type: 'string' }, out: { type: 'string' } };
const { check, board, out } = parseArgs({ options }).values;
const firmware = fileURLToPath(new URL('../firmware', import.meta.url));
const arduino = '/usr/share/arduino/hardware/arduino/avr';
const core = `${arduino}/cores/arduino`;

function fail(message) {
  console.error(message);
  process.exit(1);
}

function build({ mcu, variant, files, defines = [] }) {
  const flags = [
    ...[`-mmcu=${mcu}`, '-DF_CPU=16000000L', '-DARDUINO=10807', '-DDECIMAL_DIG=17', '-Os', '-flto', ...defines],
    ...['-ffunction-sections', '-fdata-sections', `-I${core}`, `-I${arduino}/variants/${variant}`],
  ];
  const cpp = ['-std=gnu++11', '-fno-exceptions', '-fno-threadsafe-statics', '-x', 'c++'];
  const work = mkdtempSync(join(tmpdir(), 'scd-firmware-'));
  try {
    const run = (tool, args) => execFileSync(tool, args, { cwd: work, stdio: 'inherit' });
    const compile = (source, object, extra) => {
      run('avr-gcc', [...flags, ...extra, '-c', source, '-o', object]);
      return object;
    };
    const objects = [
      compile(join(firmware, 'scd_bridge/scd_bridge.ino'), 'sketch.o', ['-Wall', '-Wextra', '-Werror', ...cpp]),
      ...['main.cpp', 'wiring.c', 'wiring_digital.c', 'hooks.c', ...files].map((file) =>
        compile(`${core}/${file}`, `${file}.o`, file.endsWith('.c') ? [] : cpp),
      ),
    ];
    run('avr-gcc', [...flags, '-Wl,--gc-sections', ...objects, '-o', 'bridge.elf']);
    run('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', 'bridge.elf', 'bridge.hex']);
    return readFileSync(join(work, 'bridge.hex'));
  } finally {
    rmSync(work, { recursive: true });
  }
}

if (!existsSync(core)) fail('The Arduino core is missing. Run "sudo apt install gcc-avr avr-libc arduino-core-avr".');
if (board ?? out) {
  if (!Object.hasOwn(BOARDS, board) || !out) fail(`Give --out FILE and --board ${Object.keys(BOARDS).join('|')}.`);
  writeFileSync(out, build(BOARDS[board]));
} else {
  for (const name of SHIPPED) {
    const [file, built] = [join(firmware, `${name}.hex`), build(BOARDS[name])];
    if (!check) writeFileSync(file, built);
    else if (built.equals(readFileSync(file))) console.log(`firmware/${name}.hex matches the sketch.`);
    else fail(`firmware/${name}.hex differs from what the sketch builds. Run "npm run firmware".`);
  }
}
