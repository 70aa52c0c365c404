// The colours, text styles and circuit symbols of the wiring diagram.

import { element, textAt, textWidth, type Attributes, type Content } from '../../formats/snapshot/index.js';
import { RAILS, type Connection } from './connections.js';

/** A part of the diagram, with its top left corner at 0, 0. */
export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly content: Content;
}

export const INK = '#1f2328';
export const FAINT = '#6e7781';
export const PAPER = '#ffffff';
export const FONT_SIZE = 13;
export const SMALL = { 'font-size': 11 } as const;
export const BOLD = { 'font-weight': 'bold' } as const;
export const CENTRED = { 'text-anchor': 'middle' } as const;
export const RIGHT_ALIGNED = { 'text-anchor': 'end' } as const;

const [RED, GREEN] = ['#cf222e', '#1a7f37'];
const COLOURS: Readonly<Record<string, string>> = {
  SDCLK: '#bc6c00',
  DATA: '#0969da',
  LOAD: GREEN,
  E0: GREEN,
  RST: '#8250df',
  'CLK I/O': '#bf3989',
  VCC: RED,
  [RAILS.supply]: RED,
  [RAILS.ground]: INK,
  'GND, E1': INK,
};

/** A wire that is tied to a rail has the rail's colour. */
export const colourOf = ({ signal, to }: Pick<Connection, 'signal' | 'to'>): string =>
  COLOURS[to] ?? COLOURS[signal] ?? '#0a7b83';

/** The colour of the host's logic rail. Only one that is known to be 5 V is red, so that no other is mistaken for it. */
export const logicColour = (volts: number | undefined): string => (volts === 5 ? RED : '#6f6a00');

/** Text with its middle at `y`. */
export const label = (x: number, y: number, text: string, ...styles: Attributes[]): Content =>
  textAt(x, y + 4, text, Object.assign({}, ...styles) as Attributes);

export const stroke = (path: string, colour: string): Content =>
  element('path', { d: path, stroke: colour, 'stroke-width': 2, fill: 'none' });

export const body = (x: number, y: number, width: number, height: number): Content =>
  element('rect', { x, y, width, height, rx: 6, fill: '#f3f5f7', stroke: FAINT });

export const junction = (x: number, y: number, colour: string): Content =>
  element('circle', { cx: x, cy: y, r: 3.5, fill: colour });

export const tagWidth = (text: string): number => Math.round(textWidth(text, SMALL['font-size'])) + 12;

/** A net label whose left edge is at `x`. All labels with the same text are connected to each other. */
export function tag(x: number, y: number, text: string, colour: string): Content {
  const width = tagWidth(text);
  return [
    element('rect', { x, y: y - 9, width, height: 18, rx: 9, fill: PAPER, stroke: colour }),
    label(x + width / 2, y, text, SMALL, CENTRED, { fill: colour }),
  ];
}

export const RESISTOR_WIDTH = 48;

export const resistor = (x: number, y: number, value: string): Content => [
  element('rect', { x, y: y - 8, width: RESISTOR_WIDTH, height: 16, fill: '#fff8c5', stroke: INK }),
  label(x + RESISTOR_WIDTH / 2, y, value, SMALL, CENTRED),
];

/** A capacitor in a horizontal wire, or with `upright` in a vertical one. */
export const capacitor = (x: number, y: number, upright = false): Content =>
  element(
    'g',
    { transform: `translate(${x} ${y})${upright ? ' rotate(90)' : ''}` },
    element('rect', { x: -3, y: -9, width: 6, height: 18, fill: PAPER }),
    stroke('M-3 -9v18M3 -9v18', INK),
  );

export const buffer = (x: number, y: number): Content =>
  element('path', { d: `M${x - 12} ${y - 12}l26 12l-26 12z`, fill: '#f3f5f7', stroke: INK, 'stroke-width': 1.5 });

export const placed = (x: number, y: number, content: Content): Content =>
  element('g', { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, content);
