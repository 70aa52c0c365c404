import { plural } from '../../base/wording.js';
import { diagnose } from '../../bringup/doctor.js';
import { loadSettings } from '../../settings/load.js';
import { settingFlags, type CommandSpec } from '../command.js';
import { EXIT } from '../failure.js';
import { print, printJson, wrap } from '../io.js';

const MARKS = { ok: 'ok  ', warning: 'warn', failure: 'FAIL' } as const;

export const command: CommandSpec = {
  name: 'doctor',
  summary: 'check all that the host can know, without changing the display',
  details: 'Each failure comes with what mends it, and makes the exit status 1.',
  examples: ['scd doctor --part scd5510 --transport spi --rst 5', 'scd doctor --part scdv --port auto --format json'],
  async run({ flags }) {
    const checks = await diagnose(settingFlags(flags));
    const failures = checks.filter(({ status }) => status === 'failure').length;
    // Broken settings are one of the things to report.
    const format = await loadSettings(settingFlags(flags)).then(
      ({ settings }) => settings.format,
      () => flags.format,
    );
    if (format === 'json') printJson({ ok: failures === 0, checks });
    else {
      const width = Math.max(...checks.map(({ name }) => name.length));
      const lines = checks.flatMap(({ name, status, detail, fix }) => [
        ...wrap(`${MARKS[status]}  ${name.padEnd(width)}  `, detail),
        ...wrap(' '.repeat(width + 8), fix ?? ''),
      ]);
      print([
        ...lines,
        '',
        failures > 0
          ? `${plural(failures, 'failure')}.`
          : 'No failure on this host. The display itself cannot answer: run "scd selftest".',
      ]);
    }
    return failures > 0 ? EXIT.faults : 0;
  },
};
