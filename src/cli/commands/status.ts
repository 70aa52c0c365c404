import { formatHertz } from '../../base/numbers.js';
import { dashed, printable, table } from '../../base/wording.js';
import { readStatus, type DisplayStatus } from '../../display/open.js';
import { SETTING_KEYS, type SettingKey } from '../../settings/definitions.js';
import type { LoadedSettings } from '../../settings/load.js';
import { resolveSetup } from '../../transports/setup.js';
import { artist } from '../output/art.js';
import { textFlag, type CommandSpec } from '../command.js';
import { print, printJson } from '../output/io.js';
import { settingsOfRun } from '../input/settings.js';

/** Each setting that is set or that matters to the transport, with where its value came from. */
function settingsInForce({ settings, sources }: LoadedSettings): [name: string, { value: unknown; source: string }][] {
  const { part, kind, clockRate, load, displays, host } = resolveSetup(settings);
  const defaults: Partial<Record<SettingKey, unknown>> = {
    part: part.number,
    transport: kind.name,
    ...host.settings,
    clockRate: formatHertz(clockRate),
    load: load.length > 0 ? load : undefined,
    rst: kind.emulated ? undefined : 'none',
    displays,
    rotate: 0,
    brightness: settings.defaultBrightness,
  };
  return SETTING_KEYS.flatMap((key) => {
    const value = settings[key] ?? defaults[key];
    return value === undefined || key === 'format' ? [] : [[dashed(key), { value, source: sources[key] ?? 'default' }]];
  });
}

function describe({ mode, brightness, asked, lit, picture }: DisplayStatus['displays'][number]): string {
  const level =
    brightness === null
      ? 'brightness unknown'
      : `${brightness} %${asked !== null && asked !== brightness ? ` (${asked} % asked)` : ''}`;
  return `${mode}, ${level}, ${picture.join().includes('?') ? 'dots unknown' : `${lit} dots lit`}`;
}

export const command: CommandSpec = {
  name: 'status',
  summary: 'show the last picture sent, and where each setting came from',
  details:
    'The part cannot be read, so this is what scd remembers, or what the program that has it says. It opens no device.',
  examples: ['scd status', 'scd status --profile desk --format json'],
  async run({ flags }) {
    const loaded = await settingsOfRun(flags);
    const { displays, scene, holder, others } = await readStatus(loaded.settings);
    const settings = settingsInForce(loaded);
    const snapshot = textFlag(flags, 'snapshot');
    if (snapshot !== undefined) {
      const snapshots = new (await import('../output/snapshots.js')).Snapshots(snapshot);
      snapshots.add(scene);
      await snapshots.save();
    }
    if (loaded.settings.format === 'json') {
      printJson({
        displays: displays.map((display) => ({ words: '', ...display })),
        holder,
        others,
        settings: Object.fromEntries(settings),
      });
      return;
    }
    print([
      ...(await artist())(scene),
      '',
      ...displays.map(
        (display, index) => `Last sent${displays.length > 1 ? ` to display ${index}` : ''}: ${describe(display)}`,
      ),
      ...(holder === null ? [] : [`In use by ${printable(holder)}`]),
      ...others.map((other) => `      and ${printable(other)}`),
      '',
      ...table(settings.map(([name, { value, source }]) => [name, String(value), source].map(printable))),
    ]);
    return undefined;
  },
};
