// `scd doctor`: the checks that apply to any hardware. Each kind of transport adds its own.

import { attempt } from '../base/errors.js';
import { formatHertz } from '../base/numbers.js';
import { checkNode } from '../base/package.js';
import { plural } from '../base/wording.js';
import { DEFAULT_PART } from '../chip/parts.js';
import { readFont } from '../formats/glyphs/index.js';
import type { Settings } from '../settings/definitions.js';
import { loadSettings, type LoadedSettings } from '../settings/load.js';
import { checkWritableFolder } from '../sharing/state/store.js';
import { lockWarning, locate, withLock } from '../sharing/state/location.js';
import { observe } from '../sharing/observe.js';
import { Checklist, type Check } from '../transports/checklist.js';
import type { DoctorContext, Setup } from '../transports/kind.js';
import { KINDS } from '../transports/kinds.js';
import { resolveSetup } from '../transports/setup.js';

/** Checks the lock and the remembered state. */
async function checkSharing(list: Checklist, setup: Setup, settings: Settings): Promise<DoctorContext> {
  const [holder] = (await observe(setup, settings)).writers;
  if (holder !== undefined) {
    const held = `${holder} has the display, so its pins and firmware are not checked.`;
    list.add('warning', 'lock', held, 'Stop it, or add --take to your next command.');
  }
  // A device that cannot be found is ignored here, because the transport's own checks report it.
  const location = await locate(setup, settings, true).catch(() => undefined);
  const unshared =
    location && lockWarning(location, attempt(() => checkWritableFolder(location.folders.lock)) !== undefined);
  if (unshared) list.add('warning', 'lock', ...unshared);
  else if (holder === undefined) list.add('ok', 'lock', 'free');
  if (location)
    await list.run('memory', () => `kept in ${checkWritableFolder(location.folders.memory)}`, String, 'warning');
  return {
    held: holder !== undefined,
    locked: (action) => (location ? withLock(location, { name: 'scd doctor' }, action) : action()),
  };
}

/**
 * Checks everything that can be checked from the host, and changes nothing on the display. `flags` are as for
 * `loadSettings`.
 */
export const diagnose = (flags: Settings = {}): Promise<Check[]> => examine(() => loadSettings(flags));

/** As `diagnose`. It calls `load` itself, so that broken settings are reported as a failed check. */
export async function examine(load: () => Promise<LoadedSettings>): Promise<Check[]> {
  const list = new Checklist();
  await list.run('Node', checkNode);
  const found: { settings?: Settings; setup?: Setup } = {};
  await list.run('settings', async () => {
    const { settings, notes } = await load();
    found.settings = settings;
    for (const note of notes) list.add('warning', 'settings', note, 'Correct its name, or unset it.');
    // The hardware can be checked even if no part is named.
    found.setup = resolveSetup({ ...settings, part: settings.part ?? DEFAULT_PART });
    const { part, displays, kind, clockRate } = resolveSetup(settings);
    return `${displays > 1 ? `${displays} x ` : ''}${part.number} on ${kind.name} at ${formatHertz(clockRate)}`;
  });
  const { settings, setup } = found;
  if (!settings || !setup) return list.checks;
  for (const file of settings.font ?? [])
    await list.run('font', async () => `${file} has ${plural((await readFont(file)).length, 'glyph')}`);

  const context = await checkSharing(list, setup, settings);
  if (!setup.kind.emulated) await (await setup.kind.driver()).examine?.(list, setup, context);
  else {
    list.add(
      'warning',
      'hardware',
      'None is named, so scd uses the emulator.',
      'Run "scd config set transport spi" on a Pi, or "scd config set port auto" for a bridge. "scd ports" lists adapters.',
    );
    for (const kind of KINDS) await (await kind.driver()).survey?.(list);
  }
  return list.checks;
}
