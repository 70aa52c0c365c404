import { plural } from '../../base/wording.js';
import { examine } from '../../bringup/doctor.js';
import { loadSettings, type LoadedSettings } from '../../settings/load.js';
import { EXIT, type CommandSpec } from '../command.js';
import { printAs, wrap } from '../output/io.js';

const MARKS = { ok: 'ok  ', warning: 'warn', failure: 'FAIL' } as const;
const SELFTEST_HINT = 'To check the display, run "scd selftest".';

export const command: CommandSpec = {
  name: 'doctor',
  summary: "check this computer's set-up, without changing the display",
  details:
    'It checks the settings, the drivers, your permissions and the pins. Each failure comes with its fix, and makes the exit status 1. To check the display itself, use "scd selftest" or "scd ping".',
  examples: ['scd doctor --part scd5510 --transport spi --rst 5', 'scd doctor --part scdv --port auto --format json'],
  async run({ flags }) {
    let loaded: LoadedSettings | undefined;
    const checks = await examine(async () => (loaded = await loadSettings(flags)));
    const failures = checks.filter(({ status }) => status === 'failure').length;
    const { format = flags.format, sense = 'none' } = loaded?.settings ?? {};
    const width = Math.max(...checks.map(({ name }) => name.length));
    const lines = checks.flatMap(({ name, status, detail, fix }) => [
      ...wrap(`${MARKS[status]}  ${name.padEnd(width)}  `, detail),
      ...wrap(' '.repeat(width + 8), fix ?? ''),
    ]);
    const next = sense === 'none' ? SELFTEST_HINT : 'To ask the display itself, run "scd ping".';
    const verdict = failures > 0 ? `${plural(failures, 'failure')}.` : `No failure on this host. ${next}`;
    printAs(format, { ok: failures === 0, checks }, [...lines, '', verdict]);
    return failures > 0 ? EXIT.faults : 0;
  },
};
