import { chunks, range } from '../base/lists.js';
import { COLUMNS, isLit, rowArt, ROWS, sideBySide } from '../chip/glyph.js';
import { perceived, type Rgb, type Scene } from '../graphics/scene.js';
import { isScreen, isTerminal, screenSize, STDOUT } from './io.js';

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
