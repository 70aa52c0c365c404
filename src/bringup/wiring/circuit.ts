// Draws the circuit, with the host on the left and the part on the right. Each connection has its own horizontal lane,
// so that no wires cross.

import { largest } from '../../base/lists.js';
import { element, textWidth, type Content } from '../../formats/snapshot/index.js';
import { DECODER, PASSIVES, RAILS, UNCONNECTED, type Connection } from './connections.js';
import { body, COLOUR, colourOf, FONT_SIZE, label, logicColour, placed, TEXT, type Figure } from './style.js';
import type { Plan } from './wiring.js';

const LANE = 46;
const TOP = 56;
/** Horizontal positions within a lane, measured from the host's right edge. */
const X = { branch: 22, middle: 300, decoderLeft: 240, decoderRight: 370, tagEnd: 190, part: 520 } as const;
const BRANCH_RISE = 21;

const stroke = (path: string, colour: string): Content =>
  element('path', { d: path, stroke: colour, 'stroke-width': 2, fill: 'none' });

const junction = (x: number, y: number, colour: string): Content =>
  element('circle', { cx: x, cy: y, r: 3.5, fill: colour });

const tagWidth = (text: string): number => Math.round(textWidth(text, TEXT.small['font-size'])) + 12;

/** A net label whose left edge is at `x`. All labels with the same text are connected to each other. */
function tag(x: number, y: number, text: string, colour: string): Content {
  const width = tagWidth(text);
  return [
    element('rect', { x, y: y - 9, width, height: 18, rx: 9, fill: COLOUR.paper, stroke: colour }),
    label(x + width / 2, y, text, TEXT.small, TEXT.centred, { fill: colour }),
  ];
}

const RESISTOR_WIDTH = 48;

const resistor = (x: number, y: number, value: string): Content => [
  element('rect', { x, y: y - 8, width: RESISTOR_WIDTH, height: 16, fill: '#fff8c5', stroke: COLOUR.ink }),
  label(x + RESISTOR_WIDTH / 2, y, value, TEXT.small, TEXT.centred),
];

/** A capacitor in a horizontal wire, or with `upright` in a vertical one. */
const capacitor = (x: number, y: number, upright = false): Content =>
  element(
    'g',
    { transform: `translate(${x} ${y})${upright ? ' rotate(90)' : ''}` },
    element('rect', { x: -3, y: -9, width: 6, height: 18, fill: COLOUR.paper }),
    stroke('M-3 -9v18M3 -9v18', COLOUR.ink),
  );

/** The triangle that stands for one gate of the level shifter. */
function buffer(x: number, y: number): Content {
  const triangle = `M${x - 12} ${y - 12}l26 12l-26 12z`;
  return element('path', { d: triangle, fill: COLOUR.body, stroke: COLOUR.ink, 'stroke-width': 1.5 });
}

const railColour = (rail: string): string => colourOf({ signal: rail, to: rail });

/** A resistor from the lane to a rail. */
function branch(x: number, y: number, value: string, rail: string, colour: string, paint = railColour(rail)): Content {
  const [top, tagAt] = [y - BRANCH_RISE, x + RESISTOR_WIDTH + 24];
  return [
    stroke(`M${x} ${y}V${top}H${tagAt}`, colour),
    junction(x, y, colour),
    resistor(x + 12, top, value),
    tag(tagAt, top, rail, paint),
  ];
}

function networkOn({ network }: Connection, y: number, colour: string, { host }: Plan): Content {
  switch (network) {
    case 'pull-up':
      return branch(X.branch, y, PASSIVES.pullUp, host.logic.text, colour, logicColour(host.volts));
    case 'divider':
    case 'divider at 3.3 V':
      return [
        branch(X.branch, y, PASSIVES.divider.shunt, RAILS.ground, colour),
        resistor(X.middle - RESISTOR_WIDTH / 2, y, PASSIVES.divider.series),
        network !== 'divider' &&
          label(X.middle, y - 20, 'both resistors only on a 3.3 V board', TEXT.small, TEXT.centred),
      ];
    case 'power-on reset':
      return [
        capacitor(X.middle - 40, y),
        label(X.middle - 40, y - 18, PASSIVES.reset.capacitor, TEXT.small, TEXT.centred),
        branch(X.middle + 20, y, PASSIVES.reset.resistor, RAILS.supply, colour),
      ];
    case undefined:
      return undefined;
  }
}

const pinNumbers = (x: number, y: number, pins: readonly number[], toTheLeft = true): Content =>
  label(x + (toTheLeft ? -6 : 6), y - 10, pins.join(', '), TEXT.small, toTheLeft ? TEXT.right : {});

/** The x at which a wire starts, and the label or tag to draw there. */
function farEnd({ to, terminal, decoderOutput, network }: Connection, y: number, colour: string): [number, Content] {
  if (terminal) return [0, label(-10, y, to, TEXT.right)];
  if (decoderOutput !== undefined) {
    const x = X.decoderRight;
    const name = label(x - 8, y, `Y${decoderOutput}`, TEXT.right);
    return [x, [name, pinNumbers(x, y, [DECODER.output(decoderOutput)], false)]];
  }
  if (to === UNCONNECTED)
    return [X.part - 30, label(X.part - 38, y, 'not connected', TEXT.small, TEXT.right, { fill: COLOUR.faint })];
  const [net, paint] = network ? [RAILS.ground, COLOUR.ink] : [to, colour];
  return [X.tagEnd, tag(X.tagEnd - tagWidth(net), y, net, paint)];
}

function lane(connection: Connection, y: number, plan: Plan): Content {
  const { on, signal, pins, gate } = connection;
  const colour = colourOf(connection);
  const end = on === 'decoder' ? X.decoderLeft : X.part;
  const [start, origin] = farEnd(connection, y, colour);
  return [
    stroke(`M${start} ${y}H${end}`, colour),
    origin,
    networkOn(connection, y, colour, plan),
    gate && [
      buffer(X.middle, y),
      pinNumbers(X.middle - 12, y, [gate.input]),
      pinNumbers(X.middle + 8, y, [gate.output], false),
      label(X.middle + 40, y - 10, gate.chip, TEXT.small, { fill: COLOUR.faint }),
    ],
    pinNumbers(end, y, pins),
    label(end + 8, y, signal, TEXT.bold, { fill: colour }),
    plan.setup.displays > 1 && on !== 'decoder' && label(end + 80, y, on.replace('displays', 'all'), TEXT.small),
  ];
}

/**
 * The decoupling capacitors between the supply's lane at `y` and the ground's lane below it, with a tag for each rail.
 */
const supplyAt = (y: number): Content => [
  PASSIVES.decoupling.map((value, index) => {
    const x = X.middle + 20 + 75 * index;
    return [
      stroke(`M${x} ${y}v${LANE}`, COLOUR.ink),
      junction(x, y, railColour(RAILS.supply)),
      junction(x, y + LANE, COLOUR.ink),
      capacitor(x, y + LANE / 2, true),
      label(x + 13, y + LANE / 2, value, TEXT.small),
    ];
  }),
  [RAILS.supply, RAILS.ground].map((rail, index) => tag(X.decoderLeft, y + index * LANE, rail, railColour(rail))),
];

export function drawCircuit(plan: Plan): Figure {
  const { setup, host, connections } = plan;
  const onPart = connections.filter(({ on }) => on !== 'decoder');
  const onDecoder = connections.filter(({ on }) => on === 'decoder');
  // The decoder's inputs use the same lanes as its outputs. Half a lane above them is left free for its name.
  const firstLoad = onPart.findIndex(({ signal }) => signal === 'LOAD');
  const decoderLanes = onDecoder.length > 0 ? Math.max(onDecoder.length, setup.displays) : 0;
  const yOf = (index: number): number => {
    const afterLoads = index >= firstLoad + setup.displays;
    const skipped =
      decoderLanes === 0 || index < firstLoad ? 0 : 0.5 + (afterLoads ? decoderLanes - setup.displays + 0.3 : 0);
    return Math.round(TOP + LANE * (index + skipped));
  };
  const height = yOf(onPart.length - 1) + LANE / 2;
  const hostTexts = [host.title, ...connections.map(({ terminal }) => terminal?.text ?? '')];
  const hostWidth = Math.round(largest(hostTexts.map((text) => textWidth(text, FONT_SIZE)))) + 24;
  const partWidth = setup.displays > 1 ? 160 : 130;
  const titled = (x: number, y: number, width: number, down: number, title: string): Content => [
    body(x, y, width, down),
    label(x + width / 2, y + 18, title, TEXT.bold, TEXT.centred),
  ];
  const decoderTop = yOf(firstLoad) - 44;

  return {
    width: hostWidth + X.part + partWidth,
    height,
    content: placed(hostWidth, 0, [
      titled(-hostWidth, 0, hostWidth, height, host.title),
      titled(X.part, 0, partWidth, height, `${setup.displays > 1 ? `${setup.displays} × ` : ''}${setup.part.number}`),
      decoderLanes > 0 &&
        titled(X.decoderLeft, decoderTop, X.decoderRight - X.decoderLeft, LANE * decoderLanes + 16, DECODER.name),
      onPart.map((connection, index) => lane(connection, yOf(index), plan)),
      onDecoder.map((connection, index) => lane(connection, yOf(firstLoad) + LANE * index, plan)),
      supplyAt(yOf(onPart.findIndex(({ signal }) => signal === 'VCC'))),
    ]),
  };
}
