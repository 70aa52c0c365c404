import { inputError, rethrowAfter } from '../base/errors.js';
import { smallest } from '../base/lists.js';
import { now } from '../base/time.js';
import { knownRows, patched, type Patches } from '../chip/chip.js';
import { litIn } from '../chip/glyph.js';
import type { Driver, KnownState, Update } from '../driver/driver.js';
import type { Change, Effect, Paint } from './ipc/messages.js';

const MAX_EFFECTS = 16;
/** An alert's own program normally ends it. If that program is stuck or suspended, the holder does, this much later. */
const GRACE_MS = 2000;

/** What the holder knows of a running effect. */
export interface Overlay {
  /** The ticket id of its program. */
  readonly owner: string;
  readonly id: number;
  /** An alert's dots. Other effects paint on the base picture, and have none here. */
  readonly rows: Patches;
  readonly level: number | null;
  /** When the holder ends an alert, on the machine's monotonic clock. */
  readonly until: number | null;
  /** It may pass the LED limit, so the brightness stays lowered while it runs. */
  readonly dims: boolean;
  /** A sleep or a lamp test came after it, and hides it. */
  readonly suppressed: boolean;
}

const updated = (known: KnownState, { rows, mode = known.mode, asked = known.asked }: Update = {}): KnownState => ({
  ...known,
  rows: rows === 'clear' ? known.rows.map(() => 0) : (rows ?? known.rows),
  mode,
  asked,
});

/** One display's base picture with its alerts on top. An alert lights a sleeping display, but not the picture beneath. */
function compose(base: KnownState, alerts: readonly Overlay[], display: number): Update {
  const showing = alerts.filter(({ suppressed }) => base.mode === 'on' || !suppressed);
  const background = showing.length > 0 && base.mode === 'power-down' ? base.rows.map(() => 0) : knownRows(base);
  return {
    rows: showing.reduce((rows, alert) => patched(rows, alert.rows[display]), background),
    mode: showing.length > 0 ? 'on' : base.mode,
    asked: showing.findLast(({ level }) => level !== null)?.level ?? base.asked,
  };
}

/**
 * Owns the base picture, which all programs draw on, and the alerts over it, newest on top. The `Holder` gives it one
 * change at a time, and it hands the composed picture to the `Driver`, which knows nothing of alerts.
 */
export class Layers {
  /** The base picture of each display that an alert covers. For the other displays, the driver has it. */
  private readonly covered = new Map<number, KnownState>();
  private levelsOutdated = false;

  constructor(
    readonly driver: Driver,
    public overlays: readonly Overlay[],
  ) {
    driver.knownState().forEach((known, display) => {
      if (this.alertsOn(display).length > 0) this.covered.set(display, known);
    });
  }

  /** What the displays would hold with no alert. */
  base(): KnownState[] {
    return this.driver.knownState().map((known, display) => {
      const base = this.covered.get(display) ?? known;
      return this.levelsOutdated ? { ...base, asked: null } : base;
    });
  }

  /** Forgets the brightness that was asked for, so that the next change brings the displays to the default. */
  forgetLevels(): void {
    this.levelsOutdated = true;
  }

  async apply(owner: string, change: Change): Promise<void> {
    switch (change.do) {
      case 'paint':
        return this.paint(owner, change);
      case 'set':
        this.overlays = this.overlays.map((overlay) =>
          change.displays.some((display) => overlay.rows[display])
            ? { ...overlay, suppressed: change.mode !== 'on' }
            : overlay,
        );
        return this.updateBase(change.displays, () => ({ mode: change.mode, asked: change.level }));
      case 'clear':
        return this.updateBase(change.displays, ({ mode }) => ({
          rows: 'clear',
          mode: mode === 'lamp-test' ? 'on' : mode,
          asked: change.level,
        }));
      case 'end':
        return this.endEffects((overlay) => overlay.owner === owner && overlay.id === change.id);
      case 'refresh':
        // An alert may have ended while the device was away, and still be showing.
        await this.endEffects(() => false);
        return this.driver.refresh();
      case 'look':
    }
  }

  /** Removes some effects, and shows what they covered. */
  async endEffects(hasEnded: (overlay: Overlay) => boolean): Promise<void> {
    this.overlays = this.overlays.filter((overlay) => !hasEnded(overlay));
    if (this.covered.size > 0) await this.show([]);
  }

  private paint(owner: string, paint: Paint): Promise<void> {
    const { rows, mode, level, act: effect } = paint;
    if (effect) this.track(owner, effect, paint);
    if (effect?.ms !== undefined) return this.show([]);
    const displays = rows.flatMap((patch, display) => (patch ? [display] : []));
    return this.updateBase(displays, (known, display) => ({
      rows: patched(known.rows, rows[display]),
      mode,
      asked: level,
    }));
  }

  /** Adds the overlay of a new effect, or updates that of a running one. */
  private track(owner: string, { id, ms, peak }: Effect, { rows, mode, level }: Paint): void {
    const own = this.overlays.filter((overlay) => overlay.owner === owner);
    const old = own.find((overlay) => overlay.id === id);
    if (!old && own.length >= MAX_EFFECTS)
      throw inputError(`A program can have ${MAX_EFFECTS} alerts at once.`, 'Wait for one to end.');
    const passesLimit = (known: KnownState, display: number): boolean =>
      litIn(patched(known.rows, peak?.[display])) > (this.driver.chips[display]?.part.ledLimit ?? 0);
    const until = ms === undefined ? null : now() + ms + GRACE_MS;
    const overlay = {
      ...(old ?? { owner, id, until, suppressed: mode === 'power-down' }),
      rows: ms === undefined ? [] : rows,
      level: level ?? null,
      dims: old?.dims === true || (peak !== undefined && this.base().some(passesLimit)),
    };
    this.overlays = old ? this.overlays.with(this.overlays.indexOf(old), overlay) : [...this.overlays, overlay];
  }

  private updateBase(
    displays: readonly number[],
    updateFor: (known: KnownState, display: number) => Update,
  ): Promise<void> {
    const base = this.base();
    const updates = base.map((known, display) => (displays.includes(display) ? updateFor(known, display) : undefined));
    // Displays that were last driven separately may differ in brightness. Driven as one line, all take the lowest.
    const levels = base.flatMap(({ asked }, display) => updates[display]?.asked ?? asked ?? []);
    const asked = updates.every(Boolean) && levels.length > 0 ? smallest(levels) : undefined;
    return this.show(asked === undefined ? updates : updates.map((update) => ({ ...update, asked })));
  }

  private async show(updates: readonly (Update | undefined)[]): Promise<void> {
    const composed = this.base().map((known, display) => {
      const update = updates[display];
      const alerts = this.alertsOn(display);
      if (alerts.length === 0 && !this.covered.has(display))
        return this.levelsOutdated ? { ...update, asked: update?.asked ?? null } : update;
      const base = updated(known, update);
      this.covered.set(display, base);
      return compose(base, alerts, display);
    });
    const mayPassLimit = this.overlays.some(({ dims }) => dims);
    const { levelsOutdated } = this;
    this.levelsOutdated = false;
    await this.driver.apply(composed, mayPassLimit).catch(rethrowAfter(() => (this.levelsOutdated = levelsOutdated)));
    for (const display of this.covered.keys()) if (this.alertsOn(display).length === 0) this.covered.delete(display);
  }

  private alertsOn(display: number): Overlay[] {
    return this.overlays.filter(({ rows }) => rows[display]);
  }
}
