import { inputError } from '../base/errors.js';
import { smallest } from '../base/lists.js';
import { now } from '../base/time.js';
import { knownRows, patched, type Patches } from '../chip/chip.js';
import { litIn } from '../chip/glyph.js';
import type { Driver, KnownState, Update } from '../driver/driver.js';
import type { Act, Change, Painting } from './ipc/messages.js';

const MAX_ACTS = 16;
/** An alert whose program is stuck or stopped outlasts its time by this much. */
const GRACE_MS = 2000;

/** What is left of an act between its frames. */
export interface Overlay {
  /** Its program's ticket. */
  readonly owner: string;
  readonly id: number;
  /** An alert's dots. Any other act paints beneath, and has none here. */
  readonly rows: Patches;
  readonly level: number | null;
  /** On the machine's monotonic clock. */
  readonly until: number | null;
  /** It keeps the level at which any picture is safe. */
  readonly dims: boolean;
  /** A sleep or a lamp test is newer, and hides it. */
  readonly hushed: boolean;
}

type Wishes = readonly (Update | undefined)[];

const granted = (known: KnownState, { rows, mode = known.mode, asked = known.asked }: Update = {}): KnownState => ({
  ...known,
  rows: rows === 'clear' ? known.rows.map(() => 0) : (rows ?? known.rows),
  mode,
  asked,
});

/** An alert lights a sleeping display for its time, and shows there alone. */
function composed(beneath: KnownState, alerts: readonly Overlay[], display: number): Update {
  const showing = alerts.filter(({ hushed }) => beneath.mode === 'on' || !hushed);
  const asleep = showing.length > 0 && beneath.mode === 'power-down';
  const ground = asleep ? beneath.rows.map(() => 0) : knownRows(beneath);
  return {
    rows: showing.reduce((rows, alert) => patched(rows, alert.rows[display]), ground),
    mode: showing.length > 0 ? 'on' : beneath.mode,
    asked: showing.findLast(({ level }) => level !== null)?.level ?? beneath.asked,
  };
}

/** The writers' picture, with the alerts over it, oldest lowest. The driver sees only the sum. Calls must not overlap. */
export class Layers {
  /** What is beneath the alerts, for each display that shows, or may still show, something else. */
  private readonly hidden = new Map<number, KnownState>();

  constructor(
    readonly driver: Driver,
    public overlays: readonly Overlay[],
  ) {
    driver.knownState().forEach((known, display) => {
      if (this.alertsOn(display).length > 0) this.hidden.set(display, known);
    });
  }

  /** What the displays would hold with no alert. */
  beneath(): KnownState[] {
    return this.driver.knownState().map((known, display) => this.hidden.get(display) ?? known);
  }

  async apply(owner: string, change: Change): Promise<void> {
    switch (change.do) {
      case 'paint':
        return this.paint(owner, change);
      case 'set':
        this.overlays = this.overlays.map((overlay) =>
          change.displays.some((display) => overlay.rows[display])
            ? { ...overlay, hushed: change.mode !== 'on' }
            : overlay,
        );
        return this.wish(change.displays, () => ({ mode: change.mode, asked: change.level }));
      case 'clear':
        return this.wish(change.displays, ({ mode }) => ({
          rows: 'clear',
          mode: mode === 'lamp-test' ? 'on' : mode,
          asked: change.level,
        }));
      case 'end':
        return this.drop((overlay) => overlay.owner === owner && overlay.id === change.id);
      case 'refresh':
        await this.drop(() => false);
        return this.driver.refresh();
      case 'look':
    }
  }

  /** Ends some acts, and brings back what no alert hides any longer. */
  async drop(ended: (overlay: Overlay) => boolean): Promise<void> {
    this.overlays = this.overlays.filter((overlay) => !ended(overlay));
    if (this.hidden.size > 0) await this.show([]);
  }

  private paint(owner: string, painting: Painting): Promise<void> {
    const { rows, mode, level, act } = painting;
    if (act) this.keep(owner, act, painting);
    if (act?.ms !== undefined) return this.show([]);
    const displays = rows.flatMap((patch, display) => (patch ? [display] : []));
    return this.wish(displays, (known, display) => ({ rows: patched(known.rows, rows[display]), mode, asked: level }));
  }

  private keep(owner: string, { id, ms, peak }: Act, { rows, mode, level }: Painting): void {
    const own = this.overlays.filter((overlay) => overlay.owner === owner);
    const old = own.find((overlay) => overlay.id === id);
    if (!old && own.length >= MAX_ACTS) {
      throw inputError(`A program can have ${MAX_ACTS} alerts at once.`, 'Wait for one to end.');
    }
    const passesLimit = (known: KnownState, display: number): boolean =>
      litIn(patched(known.rows, peak?.[display])) > (this.driver.chips[display]?.part.ledLimit ?? 0);
    const overlay = {
      ...(old ?? { owner, id, until: ms === undefined ? null : now() + ms + GRACE_MS, hushed: mode === 'power-down' }),
      rows: ms === undefined ? [] : rows,
      level: level ?? null,
      dims: old?.dims === true || (peak !== undefined && this.beneath().some(passesLimit)),
    };
    this.overlays = old ? this.overlays.with(this.overlays.indexOf(old), overlay) : [...this.overlays, overlay];
  }

  private wish(displays: readonly number[], wishFor: (known: KnownState, display: number) => Update): Promise<void> {
    const beneath = this.beneath();
    const wishes = beneath.map((known, display) => (displays.includes(display) ? wishFor(known, display) : undefined));
    // Displays that were last driven apart may differ. Driven as one line, they take the lowest level.
    const levels = beneath.flatMap(({ asked }, display) => wishes[display]?.asked ?? asked ?? []);
    const asked = wishes.every(Boolean) && levels.length > 0 ? smallest(levels) : undefined;
    return this.show(asked === undefined ? wishes : wishes.map((wish) => ({ ...wish, asked })));
  }

  private async show(wishes: Wishes): Promise<void> {
    const sums = this.beneath().map((known, display) => {
      const alerts = this.alertsOn(display);
      if (alerts.length === 0 && !this.hidden.has(display)) return wishes[display];
      const beneath = granted(known, wishes[display]);
      this.hidden.set(display, beneath);
      return composed(beneath, alerts, display);
    });
    const heavy = this.overlays.some(({ dims }) => dims);
    await this.driver.apply(sums, heavy);
    for (const display of this.hidden.keys()) if (this.alertsOn(display).length === 0) this.hidden.delete(display);
  }

  private alertsOn(display: number): Overlay[] {
    return this.overlays.filter(({ rows }) => rows[display]);
  }
}
