// Counts down on the configured display, or on the emulator:  node examples/countdown.js
import { setTimeout as sleep } from 'node:timers/promises';
import { loadSettings, openDisplay } from 'scd';

const { settings } = await loadSettings();
const display = await openDisplay({ ...settings, onNote: console.warn });
try {
  for (const count of ['3', '2', '1']) {
    await display.write(count, { align: 'center' });
    await sleep(300);
  }
  await display.write('GO {up}', { markup: true });
  console.log(display.state()[0].picture.join('\n'));
} finally {
  await display.close();
}
