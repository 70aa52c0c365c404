import { itemAt, range } from '../base/lists.js';
import { clockRuleFault } from '../chip/cascade.js';
import { Chip, knownRows, type Registers } from '../chip/chip.js';
import { decodeWord, SAFE } from '../chip/instructions.js';
import type { Part } from '../chip/parts.js';
import type { Batch, Transport } from '../transports/transport.js';
import {
  alertsOn,
  compose,
  withAlertsFollowing,
  withUpdates,
  type DesiredState,
  type Target,
  type Update,
  type Updates,
} from './desired-state.js';
import type { RawPiece } from './raw.js';
import { Driver, logicalChips, type Plan, type Scope } from './driver.js';

/** What one display was last told to show, alerts included. */
export interface KnownState extends Registers {
  /** The brightness that was asked for. The one in force may be lower, to keep the LED limit. */
  readonly asked: number | null;
}

/** All that scd knows of the displays of one bus. This is what is stored between runs. */
export interface BusState {
  readonly desired: DesiredState;
  /** The logical state, in which a display 0 that is in standby is powered down and has its picture. */
  readonly displays: readonly KnownState[];
}

export interface ControllerOptions {
  readonly part: Part;
  /** What an error calls the device if it keeps restarting, such as "bridge". */
  readonly deviceLabel?: string | undefined;
  /**
   * Stores a state. It gets each new one before its first word is sent, so that an older picture cannot return if the
   * program is killed. If the words cannot be sent, it gets the earlier state again.
   */
  readonly remember?: (state: BusState) => void;
  readonly onNote?: (note: string) => void;
  readonly onSent?: (batches: readonly Batch[]) => void;
}

/** The state of displays that nothing has been sent to. */
export function unknownState(part: Part, displays: number): BusState {
  const { rows, address, brightness, mode } = new Chip(part);
  const unknown = range(displays).map(() => ({ rows, address, brightness, mode, asked: null }));
  return { desired: { base: unknown, effects: [], defaultLevel: undefined }, displays: unknown };
}

function scopeOf(update: Update | undefined): Scope {
  if (!update) return 'nothing';
  if (update.rows === 'clear') return 'clear';
  return update.rows ? 'rows' : 'control';
}

function knownStateOf(chip: Chip, target: Target): KnownState {
  const { rows, address, mode } = chip;
  // A part that is not on has no brightness. The last one that it had may have been an alert's.
  const isAsleep = mode !== 'on' && chip.brightness !== null;
  const brightness = isAsleep ? target.brightness : chip.brightness;
  return { rows, address, brightness, mode, asked: target.asked };
}

/** The level that the last brightness word among some words sets, if there is one. */
function lastLevelIn(part: Part, words: readonly number[]): number | undefined {
  const instructions = words.map((word) => decodeWord(part, word));
  return instructions.findLast((instruction) => instruction.kind === 'brightness')?.percent;
}

/**
 * The one owner of the desired state. It composes each new state, has the `Driver` send the difference, and keeps the
 * new state only once that has arrived. Raw words and resets go the other way: what they do to the parts becomes the
 * desired state. The program that has the device makes one. Calls must not overlap.
 */
export class Controller {
  private current: BusState;
  private readonly driver: Driver;

  constructor(
    readonly transport: Transport,
    initial: BusState,
    private readonly options: ControllerOptions,
  ) {
    this.current = initial;
    this.driver = new Driver(transport, options.part, initial.displays, options.deviceLabel);
  }

  get state(): BusState {
    return this.current;
  }

  get desired(): DesiredState {
    return this.current.desired;
  }

  /** What the parts physically hold. */
  get chips(): readonly Chip[] {
    return this.driver.held.chips;
  }

  /** Updates the base picture of some displays, in a state that may have other effects than the present one. */
  async apply(updates: Updates, state = this.desired): Promise<void> {
    const next = withUpdates(state, updates);
    const scopes = next.base.map((_, display): Scope => {
      const hasAlerts = alertsOn(this.desired, display).length > 0 || alertsOn(next, display).length > 0;
      return hasAlerts ? 'rows' : scopeOf(updates[display]);
    });
    if (scopes.every((scope) => scope === 'nothing') && !this.driver.needsRepaint) {
      this.amend(next);
      return;
    }
    const { part, onNote } = this.options;
    const { targets, isDimmed } = compose(next, part);
    if (isDimmed) onNote?.(`Shown at ${SAFE} %: the ${part.number} allows at most ${part.ledLimit} LEDs on at 100 %.`);
    await this.carryOut(this.driver.planChange(targets, scopes), next, targets);
  }

  /** Takes a new desired state that looks like the present one, and so sends nothing. */
  amend(desired: DesiredState): void {
    this.current = { desired, displays: this.current.displays };
    this.options.remember?.(this.current);
  }

  /** Sends the whole picture again, which repairs what noise or a dip in the power has done to it. */
  async refresh(): Promise<void> {
    const plan = this.driver.planRefresh();
    if (plan) await this.carryOut(plan, this.desired);
  }

  /** Goes back to an earlier `state.displays`, whatever the displays hold now. */
  async restore(known: readonly KnownState[]): Promise<void> {
    this.driver.distrustDisplays();
    await this.apply(known.map(({ mode, asked, rows }) => ({ rows: knownRows({ rows }), mode, asked })));
  }

  /**
   * Runs a step with the effects set aside, so that whatever it sends acts on the base picture and is seen.
   * `reset` and `sendRaw` are only for such a step.
   */
  async withoutEffects<T>(step: () => Promise<T> | T): Promise<T> {
    const before = this.desired;
    if (before.effects.length === 0) return step();
    await this.apply([], { ...before, effects: [] });
    try {
      return await step();
    } finally {
      let next: DesiredState = { ...this.desired, effects: before.effects };
      for (const [display, { mode }] of this.desired.base.entries()) {
        if (mode !== before.base[display]?.mode) next = withAlertsFollowing(next, mode, [display]);
      }
      await this.apply([], next);
    }
  }

  /** Makes displays blank and sets 100 %: all of them by a pulse on RST, or the listed ones by words. */
  async reset(displays: readonly number[] | 'pin'): Promise<void> {
    const isReset = (display: number): boolean => displays === 'pin' || displays.includes(display);
    const updates = this.desired.base.map((_, display): Update | undefined =>
      isReset(display) ? { rows: 'clear', mode: 'on', asked: null } : undefined,
    );
    await this.carryOut(this.driver.planReset(displays), withUpdates(this.desired, updates));
  }

  /** Sends words as they are, unchecked. A word that wakes a display 0 that is in standby brings its picture back. */
  async sendRaw(pieces: readonly RawPiece[]): Promise<void> {
    const repair = this.driver.planClockRepair();
    if (repair) await this.carryOut(repair, this.desired);

    const batches = pieces.filter(({ words }) => words.length > 0).map(({ display, words }) => ({ display, words }));
    const plan = this.driver.planRaw(batches);
    const base = logicalChips(plan.after).map(({ rows, mode }, display) => {
      const words = batches.filter((batch) => batch.display === display).flatMap((batch) => batch.words);
      const asked = lastLevelIn(this.options.part, words) ?? itemAt(this.desired.base, display).asked;
      return { rows, mode, asked };
    });
    await this.carryOut(plan, { ...this.desired, base });

    const isLastPiece = !pieces.at(-1)?.hasMore;
    // Only forced words can break the clock rule, and those are left in force.
    if (plan.after.sleeping && isLastPiece && !clockRuleFault(this.chips)) await this.apply([{}]);
  }

  private async carryOut(
    plan: Plan,
    desired: DesiredState,
    targets = compose(desired, this.options.part).targets,
  ): Promise<void> {
    const { remember, onSent } = this.options;
    const displays = logicalChips(plan.after).map((chip, display) => knownStateOf(chip, itemAt(targets, display)));
    const next = { desired, displays };
    remember?.(next);
    let sent: readonly Batch[];
    try {
      sent = await this.driver.send(plan);
    } catch (error) {
      remember?.(this.current);
      throw error;
    }
    this.current = next;
    onSent?.(sent);
  }
}
