import { chunks, range } from '../../base/lists.js';
import { COLUMNS, isLit, rowArt, ROWS, sideBySide } from '../../chip/glyph.js';
import { perceived, type Rgb, type Scene } from '../../graphics/scene.js';
import { isScreen, isTerminal, screenSize, STDOUT, print, write } from './io.js';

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

/** As `#` and `.`, on one line of cells however long it is. */
function plainArt({ cells, vertical }: Scene): string[] {
  const glyphs = cells.map(({ glyph }) => glyph);
  return vertical ? glyphs.flatMap((glyph) => ['', ...glyph.map(rowArt)]).slice(1) : sideBySide(glyphs);
}

/** How many cells go on one line or column: whole displays, if even one fits. */
const wholeDisplays = (room: number, perDisplay: number): number =>
  Math.max(1, room >= perDisplay ? room - (room % perDisplay) : room);

function screenArt(scene: Scene, pen: Pen): string[] {
  const { cells, cellsPerDisplay, vertical, colour } = scene;
  const { columns, rows } = screenSize();
  const perColumn = wholeDisplays(Math.floor(rows / (ROWS + 1)), cellsPerDisplay);
  const across = vertical ? Math.ceil(cells.length / perColumn) : cells.length;
  // A space after each dot makes it about square, where there is room.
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

/** What draws a scene for standard output: in colour and to its size on a terminal, plainly in a pipe. */
export async function artist(): Promise<(scene: Scene) => string[]> {
  if (!isTerminal(STDOUT)) return plainArt;
  const pen = isScreen(STDOUT) && !process.env.NO_COLOR ? await colourPen() : PLAIN;
  return (scene) => screenArt(scene, pen);
}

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
