// Lays out the wiring diagram: its title, the circuit, the pinouts and the notes.

import { largest, runsOf, sum } from '../../base/lists.js';
import { breakLines } from '../../base/wording.js';
import { element, SANS_FONT, svgDocument, textWidth, type Content } from '../../formats/snapshot/index.js';
import { drawCircuit } from './circuit.js';
import { drawPinout, pinoutsOf } from './pinouts.js';
import { COLOUR, FONT_SIZE, label, placed, TEXT, type Figure } from './style.js';
import { planOf, titleOf, type DescribeWiringOptions } from './wiring.js';

const MARGIN = 24;
const GAP = 22;
const NOTE = { size: 12, leading: 17, indent: 14 };
const LEGEND = 'Rounded tags of one name are joined. A square is pin 1, and a white pin stays unconnected.';

/** Figures side by side, evenly spaced, in as many rows as it takes. */
function inRows(figures: readonly Figure[], width: number): Figure[] {
  const widthOf = (row: readonly Figure[]): number => sum(row.map((figure) => figure.width));
  const rows = runsOf(figures, (figure, row) => widthOf(row) + GAP * row.length + figure.width <= width);
  return rows.map((row) => {
    const space = (width - widthOf(row)) / row.length;
    return {
      width,
      height: largest(row.map(({ height }) => height)),
      content: row.map(({ content }, index) =>
        placed(widthOf(row.slice(0, index)) + space * (index + 0.5), 0, content),
      ),
    };
  });
}

function drawNotes(notes: readonly string[], width: number): Figure {
  const columns = Math.floor((width - NOTE.indent) / textWidth('n', NOTE.size));
  const lines = notes.flatMap((note) => breakLines(note, columns).map((text, index) => ({ text, first: index === 0 })));
  const style = { 'font-size': NOTE.size };
  return {
    width,
    height: lines.length * NOTE.leading,
    content: lines.map(({ text, first }, index): Content => {
      const y = 6 + index * NOTE.leading;
      return [first && label(0, y, '•', style), label(NOTE.indent, y, text, style)];
    }),
  };
}

/** The wires of `describeWiring` as SVG: the circuit, where each pin is, and the notes. */
export function drawWiring(options: DescribeWiringOptions = {}): string {
  const plan = planOf(options);
  const title = titleOf(plan.setup.part.number, plan.host.title);
  const circuit = drawCircuit(plan);
  const { width } = circuit;
  const figures = [
    { width, height: 14, content: label(0, 8, title, TEXT.bold, { 'font-size': 18 }) },
    circuit,
    ...inRows(pinoutsOf(plan).map(drawPinout), width),
    drawNotes([LEGEND, ...plan.notes], width),
  ];
  const topOf = (index: number): number => MARGIN + sum(figures.slice(0, index).map(({ height }) => height + GAP));
  const size = { width: width + 2 * MARGIN, height: topOf(figures.length) };
  const style = { 'font-family': SANS_FONT, 'font-size': FONT_SIZE, fill: COLOUR.ink };
  return svgDocument(size.width, size.height, [
    element('title', {}, title),
    element('rect', { ...size, fill: COLOUR.paper }),
    ...figures.map(({ content }, index) => element('g', style, placed(MARGIN, topOf(index), content))),
  ]);
}
