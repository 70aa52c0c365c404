import { chunks, range } from '../../base/lists.js';
import { COLUMNS, isLit, rowArt, ROWS, sideBySide } from '../../chip/glyph.js';
import { perceived, type Rgb, type Scene } from '../../graphics/scene.js';
import { isScreen, isTerminal, output, outputBacklog, print, screenSize, STDOUT, write } from './io.js';

/** Draws one dot of a scene. */
type Pen = (colour: Rgb, brightness: number, lit: boolean) => string;

const PLAIN: Pen = (_colour, _brightness, lit) => (lit ? '#' : '.');
const DARK_DOT = 0.3;

async function colourPen(): Promise<Pen> {
  const { default: chalk } = await import('chalk');
  if (chalk.level === 0) return PLAIN;
  // With 16 colours, a dim shade would round to black.
  const dimmed = (colour: Rgb, light: number): typeof chalk =>
    chalk.rgb(
      ...(colour.map((channel) => Math.round(channel * (chalk.level > 1 ? light : 1))) as [number, number, number]),
    );
  return (colour, brightness, lit) =>
    lit ? dimmed(colour, perceived(brightness))('●') : dimmed(colour, DARK_DOT)('·');
}

/** Draws with `#` and `.`, and never wraps the line of cells. */
function plainArt({ cells, vertical }: Scene): string[] {
  const glyphs = cells.map(({ glyph }) => glyph);
  return vertical ? glyphs.flatMap((glyph) => ['', ...glyph.map(rowArt)]).slice(1) : sideBySide(glyphs);
}

/** How many cells go on one line or column. A display is split only if not even one fits. */
const wholeDisplays = (room: number, perDisplay: number): number =>
  Math.max(1, room >= perDisplay ? room - (room % perDisplay) : room);

function screenArt(scene: Scene, pen: Pen): string[] {
  const { cells, cellsPerDisplay, vertical, colour } = scene;
  const { columns, rows } = screenSize();
  const perColumn = wholeDisplays(Math.floor(rows / (ROWS + 1)), cellsPerDisplay);
  const across = vertical ? Math.ceil(cells.length / perColumn) : cells.length;
  // Where there is room, a space after each dot makes the dots about square.
  const spaced = across * (2 * COLUMNS + 2) <= columns;
  const fitting = Math.floor(columns / (spaced ? 2 * COLUMNS + 2 : COLUMNS + 1));
  const grid = vertical
    ? range(Math.min(perColumn, cells.length)).map((row) => cells.filter((_, index) => index % perColumn === row))
    : chunks(cells, wholeDisplays(fitting, cellsPerDisplay));
  const cellRow = ({ glyph, brightness }: Scene['cells'][number], y: number): string =>
    range(COLUMNS)
      .map((x) => pen(colour, brightness, isLit(glyph, x, y)))
      .join(spaced ? ' ' : '');
  return grid
    .flatMap((line) => ['', ...range(ROWS).map((y) => line.map((cell) => cellRow(cell, y)).join(spaced ? '   ' : ' '))])
    .slice(1);
}

/** Returns the function that draws a scene: in colour and fitted to the screen on a terminal, and plainly in a pipe. */
export async function artist(): Promise<(scene: Scene) => string[]> {
  if (!isTerminal(STDOUT)) return plainArt;
  const pen = isScreen(STDOUT) && !process.env.NO_COLOR ? await colourPen() : PLAIN;
  return (scene) => screenArt(scene, pen);
}

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';

/** While more output than this waits for a slow reader, frames are skipped. */
const MAX_BACKLOG_BYTES = 64 * 1024;

/** Prints one scene after another: on a screen each replaces the last, and in a pipe each comes below the last. */
export class LiveArt {
  private printed: readonly string[] = [];
  /** The newest picture, if it has not been printed. */
  private pending: readonly string[] | undefined;
  private cursorHidden = false;

  /** `everyFrame`: where a picture cannot be replaced, print each frame and not only the last. */
  constructor(
    private readonly draw: (scene: Scene) => string[],
    private readonly inPlace = isScreen(STDOUT),
    private readonly everyFrame = true,
  ) {}

  show(scene: Scene): void {
    const lines = this.draw(scene);
    if (lines.join('\n') === (this.pending ?? this.printed).join('\n')) return;
    this.pending = lines;
    // Lines that have scrolled off the top of a screen cannot be replaced.
    if (this.inPlace ? lines.length >= screenSize().rows : !this.everyFrame) return;
    if (outputBacklog() > MAX_BACKLOG_BYTES) output.onDrained = () => this.printPending();
    else this.printPending();
  }

  /** Lets an action print something above the picture. */
  interrupt(action: () => void): void {
    const { printed } = this;
    const erases = this.inPlace && printed.length > 0;
    if (erases) write(STDOUT, `\x1b[${printed.length}F\x1b[J`);
    action();
    if (erases) print(printed);
  }

  /** Leaves the last picture where it is. The next one starts below it. */
  settle(): void {
    if (output.onDrained) this.printPending();
    if (this.pending) print(this.pending);
    if (this.cursorHidden) write(STDOUT, SHOW_CURSOR);
    [this.printed, this.pending, this.cursorHidden] = [[], undefined, false];
  }

  private printPending(): void {
    const { printed, pending: lines = printed } = this;
    const replaces = this.inPlace && printed.length > 0;
    const backToTop = `${this.cursorHidden ? '' : HIDE_CURSOR}\x1b[${printed.length}F`;
    if (replaces) write(STDOUT, `${backToTop}${lines.join('\x1b[K\n')}\x1b[K\n`);
    else print(printed.length > 0 ? ['', ...lines] : lines);
    this.cursorHidden ||= replaces;
    [this.printed, this.pending, output.onDrained] = [lines, undefined, undefined];
  }
}
