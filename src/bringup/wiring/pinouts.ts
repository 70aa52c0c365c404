// Draws each header and chip package of the circuit, with the pins that are used marked.

import { largest, range } from '../../base/lists.js';
import { element, textWidth, type Content } from '../../formats/snapshot/index.js';
import type { Header } from '../../transports/kind.js';
import { DECODER, RAILS, SHIFTER, UNCONNECTED, type Connection } from './connections.js';
import { body, COLOUR, colourOf, FONT_SIZE, label, logicColour, TEXT, type Figure } from './style.js';
import type { Plan } from './wiring.js';

/** What is written beside a pin. One with no colour stays unconnected. */
interface Mark {
  readonly text: string;
  readonly colour?: string;
}

export interface Pinout {
  readonly title: string;
  readonly view: string;
  /** Pin 1 first. */
  readonly marks: readonly (Mark | undefined)[];
  /** `dip` counts down the left side and up the right; `pairs` counts across. */
  readonly order: 'dip' | 'pairs' | 'row';
  readonly numbered: boolean;
}

const PITCH = 20;
const HEADING = 52;

const rail = (to: string): Mark => ({ text: to, colour: colourOf({ signal: to, to }) });
const markOf = (connection: Connection, text = connection.signal): Mark =>
  connection.to === UNCONNECTED ? { text } : { text, colour: colourOf(connection) };

const nameOf = ({ signal, on }: Connection): string =>
  on === 'decoder' ? `${on} ${signal}` : signal === 'LOAD' ? `${signal}${on.replace('display', '')}` : signal;

function headerPinouts({ host, connections }: Plan): Pinout[] {
  const uses = new Map<string | undefined, Mark>([
    // On a 5 V host no contact is marked for the pull-ups: they go to the displays' supply, which may not be the
    // host's.
    ...(host.volts !== 5 ? [[host.logic.contact, { text: 'pull-ups', colour: logicColour(host.volts) }] as const] : []),
    // Where two rows share a contact, the first names it.
    ...connections.toReversed().map((row) => [row.terminal?.contact, markOf(row, nameOf(row))] as const),
  ]);
  const mark = (contact: string): Mark => {
    const use = uses.get(contact);
    uses.delete(contact);
    return use ? { ...use, text: use.text === contact ? contact : `${contact}: ${use.text}` } : { text: contact };
  };
  const pinout = ({ title, contacts, numbered = false }: Header): Pinout => ({
    title,
    view: numbered ? 'from above' : 'go by the labels',
    marks: contacts.map(mark),
    order: numbered ? 'pairs' : 'row',
    numbered,
  });
  return host.headers.map(pinout).filter(({ marks }) => marks.some((mark) => mark?.colour));
}

/** `entries` are pin numbers with their marks. A later entry for a pin replaces an earlier one. */
const chipPinout = (title: string, count: number, entries: readonly (readonly [number, Mark])[]): Pinout => ({
  title,
  view: 'from above',
  marks: range(count).map((index) => entries.findLast(([pin]) => pin === index + 1)?.[1]),
  order: 'dip',
  numbered: true,
});

function shifterPinouts({ connections }: Plan): Pinout[] {
  const chips = new Set(connections.flatMap(({ gate }) => gate?.chip ?? []));
  const tied = SHIFTER.gates.flatMap(({ enable, input }) => [enable, input]);
  return [...chips].map((chip) =>
    chipPinout(chip, SHIFTER.supply, [
      ...[...tied, SHIFTER.ground].map((pin) => [pin, rail(RAILS.ground)] as const),
      [SHIFTER.supply, rail(RAILS.supply)],
      ...connections.flatMap((row) =>
        row.gate?.chip === chip
          ? [
              [row.gate.input, markOf(row, `${nameOf(row)} in`)] as const,
              [row.gate.output, markOf(row, `${nameOf(row)} out`)] as const,
            ]
          : [],
      ),
    ]),
  );
}

function decoderPinouts({ connections }: Plan): Pinout[] {
  const entries = connections.flatMap((row) => {
    if (row.decoderOutput !== undefined)
      return [[DECODER.output(row.decoderOutput), markOf(row, nameOf(row))] as const];
    const grounded = row.to === RAILS.ground || row.signal.startsWith(RAILS.ground);
    return row.on === 'decoder'
      ? row.pins.map((pin) => [pin, grounded ? rail(RAILS.ground) : markOf(row)] as const)
      : [];
  });
  return entries.length > 0 ? [chipPinout(DECODER.name, DECODER.supply, entries)] : [];
}

function partPinout({ setup: { part }, connections }: Plan): Pinout {
  const rows = connections.filter(({ on }) => on !== 'decoder' && on !== 'the others');
  const count = largest(Object.values(part.pins).flat());
  const entries = rows.flatMap((row) => row.pins.map((pin) => [pin, markOf(row)] as const));
  const dip = { ...chipPinout(part.number, count, entries), view: 'from the LED side' };
  // The SCDQ's five pins stand in one row, whose pin 1 depends on the package.
  return count % 2 === 0 ? dip : { ...dip, order: 'row', view: 'pin 1 as its data sheet draws it' };
}

export const pinoutsOf = (plan: Plan): Pinout[] => [
  ...headerPinouts(plan),
  ...shifterPinouts(plan),
  ...decoderPinouts(plan),
  partPinout(plan),
];

export function drawPinout({ title, view, marks, order, numbered }: Pinout): Figure {
  const rows = order === 'row' ? marks.length : Math.ceil(marks.length / 2);
  const places = marks.map((mark, index) => {
    if (order === 'dip') return { mark, right: index >= rows, row: index < rows ? index : marks.length - 1 - index };
    return order === 'pairs' ? { mark, right: index % 2 === 1, row: index >> 1 } : { mark, right: true, row: index };
  });
  // The width of the labels on one side. The factor allows for bold letters.
  const room = (right: boolean): number =>
    largest([
      0,
      ...places.map((at) =>
        at.right === right ? 1.08 * textWidth(at.mark?.text ?? '', TEXT.small['font-size']) + 10 : 0,
      ),
    ]);
  const span = { dip: 52, pairs: PITCH + 2, row: 0 }[order];
  const inner = room(false) + PITCH + span + room(true);
  const width = Math.max(inner, 1.1 * textWidth(title, FONT_SIZE), textWidth(view, TEXT.small['font-size']));
  const left = Math.round((width - inner) / 2 + room(false) + PITCH / 2);
  const overhang = order === 'dip' ? 0 : PITCH / 2 + 3;
  const top = HEADING - PITCH / 2 - 6;

  const pin = ({ mark, right, row }: (typeof places)[number], index: number): Content => {
    const [x, y] = [left + (right ? span : 0), HEADING + row * PITCH];
    const { text = '', colour } = mark ?? {};
    const pad = { x: x - 9, y: y - 9, width: 18, height: 18, rx: numbered && index === 0 ? 1 : 9 };
    return [
      element('rect', { ...pad, fill: colour ?? COLOUR.paper, stroke: colour ?? '#c4cad1' }),
      numbered &&
        label(x, y - 0.5, `${index + 1}`, TEXT.centred, {
          'font-size': 10,
          fill: colour ? COLOUR.paper : COLOUR.faint,
        }),
      text !== '' &&
        label(x + (right ? 17 : -17), y, text, TEXT.small, right ? {} : TEXT.right, colour ? TEXT.bold : {}, {
          fill: colour ?? COLOUR.faint,
        }),
    ];
  };
  return {
    width,
    height: HEADING + rows * PITCH,
    content: [
      label(width / 2, 6, title, TEXT.bold, TEXT.centred),
      label(width / 2, 22, view, TEXT.small, TEXT.centred, { fill: COLOUR.faint }),
      body(left - overhang, top, span + 2 * overhang, rows * PITCH + 12),
      order === 'dip' &&
        element('path', {
          d: `M${left + span / 2 - 7} ${top}a7 7 0 0 0 14 0`,
          fill: COLOUR.paper,
          stroke: COLOUR.faint,
        }),
      places.map(pin),
    ],
  };
}
