import { repeat } from '../base/lists.js';
import type { Patches } from '../chip/chip.js';
import { ROWS } from '../chip/glyph.js';
import type { Setup } from '../transports/kind.js';
import type { Change, Paint } from './ipc/messages.js';

/**
 * Remembers what one program has on the display. Its `Connection` sends that again to each new holder, because the last
 * holder may have died in the middle of a frame, or without saving its state.
 */
export class Replay {
  private painted: Patches | undefined;
  /** The latest frame of each running alert, by the id of its effect. */
  private readonly alerts = new Map<number, Paint>();

  record(change: Change): void {
    if (change.do === 'end') this.alerts.delete(change.id);
    else if (change.do === 'clear') this.forgetPicture();
    else if (change.do !== 'paint') return;
    else if (change.act?.ms === undefined) this.merge(change.rows);
    else this.alerts.set(change.act.id, change);
  }

  forgetPicture(): void {
    this.painted = undefined;
  }

  /** Adds the displays that this program has not drawn on. They are sent as they are remembered. */
  includeEveryDisplay({ part, displays }: Setup): void {
    this.merge(repeat(repeat(null, part.digits * ROWS), displays));
  }

  changes(): Change[] {
    return [...(this.painted ? [{ do: 'paint', rows: this.painted } as const] : []), ...this.alerts.values()];
  }

  private merge(rows: Patches): void {
    this.painted = rows.map((patch, display) => {
      const before = this.painted?.[display] ?? null;
      return patch?.map((row, index) => row ?? before?.[index] ?? null) ?? before;
    });
  }
}
