import type { Scene } from '../graphics/scene.js';
import { isScreen, print, screenSize, STDOUT, write } from './io.js';

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';

/** Draws one scene after another: in place on a screen, and each under the last in a pipe. */
export class LiveArt {
  private drawn: readonly string[] = [];
  private waiting: readonly string[] | undefined;
  private cursorHidden = false;

  /** `everyFrame`: where drawing in place is not possible, print each frame, not only the last. */
  constructor(
    private readonly draw: (scene: Scene) => string[],
    private readonly inPlace = isScreen(STDOUT),
    private readonly everyFrame = true,
  ) {}

  show(scene: Scene): void {
    const lines = this.draw(scene);
    if (lines.join('\n') === (this.waiting ?? this.drawn).join('\n')) return;
    // What has scrolled off the top of a screen cannot be drawn over.
    const tooTall = this.inPlace && lines.length >= screenSize().rows;
    if (tooTall || (!this.inPlace && !this.everyFrame)) this.waiting = lines;
    else this.put(lines);
  }

  /** Lets something else be printed above the picture. */
  interrupt(action: () => void): void {
    const { drawn } = this;
    const erases = this.inPlace && drawn.length > 0;
    if (erases) write(STDOUT, `\x1b[${drawn.length}F\x1b[J`);
    action();
    if (erases) print(drawn);
  }

  /** Leaves the picture where it is. The next one starts below it. */
  settle(): void {
    if (this.waiting) print(this.waiting);
    if (this.cursorHidden) write(STDOUT, SHOW_CURSOR);
    [this.drawn, this.waiting, this.cursorHidden] = [[], undefined, false];
  }

  private put(lines: readonly string[]): void {
    const overwrites = this.inPlace && this.drawn.length > 0;
    if (overwrites)
      write(
        STDOUT,
        `${this.cursorHidden ? '' : HIDE_CURSOR}\x1b[${this.drawn.length}F${lines.join('\x1b[K\n')}\x1b[K\n`,
      );
    else print(this.drawn.length > 0 ? ['', ...lines] : lines);
    this.cursorHidden ||= overwrites;
    this.drawn = lines;
  }
}
