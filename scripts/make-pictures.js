// Makes the manual's pictures with the built scd: node scripts/make-pictures.js [FOLDER]
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openDisplay, renderSnapshot } from '../dist/lib/index.js';

const GREETING = 'HELLO 42°♥';
const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
// The folder has no state file, so what the user's own emulator shows does not change the pictures.
const EMULATOR = { dryRun: true, stateDir: inProject('dist'), brightness: 100 };

/** The frames are timed by a counter and not by the clock, so that every run gives the same file. */
async function animation() {
  const display = await openDisplay(EMULATOR);
  const shots = [];
  let time = 0;
  const hold = (ms) => {
    shots.push({ scene: display.scene(), time });
    time += ms;
  };
  const ribbon = [...GREETING];
  for (let first = 0; first < ribbon.length; first++) {
    await display.write(ribbon.slice(first, first + display.cells).join(''), { strict: true });
    hold(first === 0 ? 2000 : 180);
  }
  for (let percent = 0; percent <= 100; percent += 20) {
    await display.bar(percent);
    hold(150);
  }
  await display.close();
  return renderSnapshot(shots, 'gif');
}

async function clock() {
  const display = await openDisplay({ ...EMULATOR, part: 'scdq' });
  await display.write('23:59');
  const scene = display.scene();
  await display.close();
  return renderSnapshot([{ scene, time: 0 }], 'svg');
}

const folder = process.argv[2] ?? inProject('docs');
const wiring = 'wiring --part scd5510 --transport spi --rst 5 --sense 6 --snapshot'.split(' ');
// A folder with no config file, so that the user's own settings do not change the diagram.
const env = { XDG_CONFIG_HOME: inProject('dist') };
execFileSync(process.execPath, [inProject('bin/scd.js'), ...wiring, join(folder, 'wiring.svg')], { env });
writeFileSync(join(folder, 'hello.gif'), await animation());
writeFileSync(join(folder, 'clock.svg'), await clock());
