import { attempt, inputError } from '../base/errors.js';
import { now } from '../base/time.js';

export type Feed<Line> = AsyncIterable<Line> | Iterable<Line>;

/** A feed that never waits is read for this long, and then timers, signals and drawing get a turn. */
const MAX_READING_MS = 2;

export function checkFeed(feed: unknown): void {
  const methods = (typeof feed === 'object' ? (feed ?? {}) : {}) as Record<symbol, unknown>;
  if (typeof (methods[Symbol.asyncIterator] ?? methods[Symbol.iterator]) === 'function') return;
  throw inputError(
    'The feed is not a sequence of lines.',
    'Give an array, a readline interface, or the result of calling a generator function.',
  );
}

export interface ReaderOptions<Line> {
  /** Checks an item of the feed, and gives the line that it stands for. */
  readonly parse: (item: unknown) => Line;
  /** Drop no line: after each one, wait for `resume`. */
  readonly keepsAll: boolean;
  /** The line to show once the feed has been silent for `ms`. */
  readonly stale: { readonly ms: number; readonly line: Line } | undefined;
}

/**
 * Reads a feed in the background, and keeps the line that should be showing.
 * It owns the feed's iterator and the timer for stale readings. `playFeed` in stream.ts draws what it keeps.
 */
export class FeedReader<Line> {
  /** The newest line, or the stale line. */
  line: Line | undefined;
  /** Set while the reader waits for its line to be shown. Calling it reads the next one. */
  resume: (() => void) | undefined;
  /** What the feed threw. */
  failure: { readonly error: unknown } | undefined;
  private ended = false;
  private closed = false;
  private isStale = false;
  private changes = new AbortController();
  private readonly iterator: AsyncIterator<unknown> | Iterator<unknown>;
  private readonly staleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly feed: Feed<unknown>,
    private readonly options: ReaderOptions<Line>,
  ) {
    this.iterator = Symbol.asyncIterator in feed ? feed[Symbol.asyncIterator]() : feed[Symbol.iterator]();
    const { stale } = options;
    this.staleTimer =
      stale &&
      setTimeout(() => {
        if (this.resume) return;
        [this.line, this.isStale] = [stale.line, true];
        this.changes.abort();
      }, stale.ms);
    this.read()
      .catch((error: unknown) => {
        // A stream that `close` has destroyed throws too, and that is no failure.
        if (!this.closed) this.failure = { error };
      })
      .finally(() => {
        this.ended = true;
        this.changes.abort();
      });
  }

  /** `line` will not change again. The last reading of a feed that has ended still goes stale in its time. */
  get done(): boolean {
    return this.ended && (!this.staleTimer || this.isStale || this.failure !== undefined);
  }

  /** A signal that aborts at the next change of `line` or `done`, and on `close`. */
  nextChange(): AbortSignal {
    if (this.changes.signal.aborted) this.changes = new AbortController();
    return this.changes.signal;
  }

  /** Stops reading and releases the feed, so that it does not keep the process alive. */
  readonly close = (): void => {
    clearTimeout(this.staleTimer);
    this.changes.abort();
    if (this.closed) return;
    this.closed = true;
    if (this.ended && !this.failure) return;
    // Not awaited: a generator that is waiting for input returns only after its next line.
    Promise.resolve(attempt(() => this.iterator.return?.())).catch(() => undefined);
    // The iterator of a Node stream is such a generator, so the stream is destroyed here instead.
    attempt(() => (this.feed as { destroy?: () => unknown }).destroy?.());
  };

  private async read(): Promise<void> {
    for (let yieldDue = now() + MAX_READING_MS; !this.closed;) {
      const next = await this.iterator.next();
      if (next.done) return;
      // As `for await` does, wait for an item that is a promise.
      await this.accept(this.options.parse(await next.value));
      if (now() < yieldDue) continue;
      await new Promise(setImmediate);
      yieldDue = now() + MAX_READING_MS;
    }
  }

  private async accept(line: Line): Promise<void> {
    if (this.closed) return;
    if (line !== this.line || this.options.keepsAll) this.changes.abort();
    [this.line, this.isStale] = [line, false];
    if (this.options.keepsAll) await new Promise<void>((resolve) => (this.resume = resolve));
    this.resume = undefined;
    this.staleTimer?.refresh();
  }
}
