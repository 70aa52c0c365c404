import { setMaxListeners } from 'node:events';
import type { ScdError } from '../base/errors.js';
import { numberIn } from '../base/numbers.js';
import type { Frame } from '../graphics/frame.js';
import type { Region, Showing } from '../playback/options.js';
import { Player } from '../playback/player.js';
import { MAX_ALERT_SECONDS } from '../sharing/ipc/messages.js';
import type { Session } from './session.js';

/** Whatever lasts longer makes its program count as long-running. */
const BRIEF_MS = 5000;

/** Frames in time on some cells. */
export interface Performance extends Region, Showing {
  readonly cells: number;
  /** In ms, without `for` and `blink`. An endless one outlives an unplugged device. */
  readonly lasts: number;
  /** Its last frame stays, so blinking goes on after it. */
  readonly rests?: boolean;
  /** The most that it may light, to keep one brightness throughout. */
  readonly peak?: Frame;
  readonly play: (player: Player, signal: AbortSignal) => Promise<void>;
}

export const alertMs = ({ for: seconds }: Showing): number | undefined =>
  seconds === undefined
    ? undefined
    : Math.round(1000 * numberIn('number of seconds for --for', seconds, { min: 0.01, max: MAX_ALERT_SECONDS }));

let actsBegun = 0;

/** Plays to the end, to the end of its alert, or until the session is stopped. It leaves no alert, and nothing dark. */
export async function perform(session: Session, performance: Performance): Promise<void> {
  const { at, width, cells, blink, rests, peak } = performance;
  const { line, setup, options } = session;
  const ms = alertMs(performance);
  const lasts = ms ?? (blink && rests ? Infinity : performance.lasts);
  const id = ms !== undefined || blink || peak ? actsBegun++ : undefined;

  const locked = await session.with(session.needOf(performance, cells, ms !== undefined), async (connection) => {
    await connection.stay(lasts > BRIEF_MS);
    return connection.isLocked;
  });
  const dismiss = ms !== undefined && locked ? (await import('./guardian.js')).postGuardian(options) : undefined;

  const over = new AbortController();
  const end = (): void => {
    over.abort();
  };
  let timer: NodeJS.Timeout | undefined;
  const paint = async (frame: Frame): Promise<void> => {
    const most = peak ?? (blink ? frame : undefined);
    const act = id === undefined ? undefined : { id, ms, peak: most && line.patches(most, at ?? 0) };
    try {
      await session.paint(frame, { at, width }, act);
    } finally {
      if (ms !== undefined) timer ??= setTimeout(end, ms);
    }
  };
  const { deviceLabel } = setup.kind;
  const onOutage = (error: ScdError | undefined): void =>
    options.onNote?.(error ? `${error.message} Waiting for it to come back.` : `The ${deviceLabel ?? ''} is back.`);
  const player = new Player(
    {
      show: (frame) => (over.signal.aborted ? Promise.resolve() : paint(frame)),
      refresh: () => (over.signal.aborted ? Promise.resolve() : session.send({ do: 'refresh' })),
    },
    { onOutage: lasts === Infinity && deviceLabel !== undefined ? onOutage : undefined, blink },
  );
  const tidy = async (): Promise<void> => {
    session.signal.removeEventListener('abort', end);
    clearTimeout(timer);
    if (ms === undefined && player.darkened) await paint(player.darkened);
    if (id !== undefined) await session.send({ do: 'end', id });
    dismiss?.();
  };

  if (session.signal.aborted) end();
  // Node would warn of a leak at the eleventh alert.
  setMaxListeners(0, session.signal);
  session.signal.addEventListener('abort', end);
  try {
    await performance.play(player, over.signal);
    if (timer ?? (blink && rests)) await player.idle(Infinity, over.signal);
    if (!over.signal.aborted) await player.finish();
  } catch (error) {
    await tidy().catch(() => undefined);
    throw error;
  }
  await tidy();
}
