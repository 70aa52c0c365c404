// Draws the circuit, with the host on the left and the part on the right. Each connection has its own horizontal lane,
// so that no wires cross.

import { largest } from '../../base/lists.js';
import { textWidth, type Content } from '../../formats/snapshot/index.js';
import { DECODER, PASSIVES, RAILS, UNCONNECTED, type Connection } from './connections.js';
import {
  body,
  BOLD,
  buffer,
  capacitor,
  CENTRED,
  colourOf,
  RIGHT_ALIGNED,
  FAINT,
  FONT_SIZE,
  INK,
  junction,
  label,
  logicColour,
  placed,
  resistor,
  RESISTOR_WIDTH,
  SMALL,
  stroke,
  tag,
  tagWidth,
  type Figure,
} from './symbols.js';
import type { Plan } from './wiring.js';

const LANE = 46;
const TOP = 56;
/** Horizontal positions within a lane, measured from the host's right edge. */
const X = { branch: 22, middle: 300, decoderLeft: 240, decoderRight: 370, tagEnd: 190, part: 520 } as const;
const BRANCH_RISE = 21;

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
        network !== 'divider' && label(X.middle, y - 20, 'both resistors only on a 3.3 V board', SMALL, CENTRED),
      ];
    case 'power-on reset':
      return [
        capacitor(X.middle - 40, y),
        label(X.middle - 40, y - 18, PASSIVES.reset.capacitor, SMALL, CENTRED),
        branch(X.middle + 20, y, PASSIVES.reset.resistor, RAILS.supply, colour),
      ];
    case undefined:
      return undefined;
  }
}

const pinNumbers = (x: number, y: number, pins: readonly number[], toTheLeft = true): Content =>
  label(x + (toTheLeft ? -6 : 6), y - 10, pins.join(', '), SMALL, toTheLeft ? RIGHT_ALIGNED : {});

/** The x at which a wire starts, and the label or tag to draw there. */
function farEnd({ to, terminal, decoderOutput, network }: Connection, y: number, colour: string): [number, Content] {
  if (terminal) return [0, label(-10, y, to, RIGHT_ALIGNED)];
  if (decoderOutput !== undefined) {
    const x = X.decoderRight;
    return [
      x,
      [label(x - 8, y, `Y${decoderOutput}`, RIGHT_ALIGNED), pinNumbers(x, y, [DECODER.output(decoderOutput)], false)],
    ];
  }
  if (to === UNCONNECTED)
    return [X.part - 30, label(X.part - 38, y, 'not connected', SMALL, RIGHT_ALIGNED, { fill: FAINT })];
  const [net, paint] = network ? [RAILS.ground, INK] : [to, colour];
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
      label(X.middle + 40, y - 10, gate.chip, SMALL, { fill: FAINT }),
    ],
    pinNumbers(end, y, pins),
    label(end + 8, y, signal, BOLD, { fill: colour }),
    plan.setup.displays > 1 && on !== 'decoder' && label(end + 80, y, on.replace('displays', 'all'), SMALL),
  ];
}

/** The decoupling capacitors between the supply's lane at `y` and the ground's lane below it, with a tag for each rail. */
const supplyAt = (y: number): Content => [
  PASSIVES.decoupling.map((value, index) => {
    const x = X.middle + 20 + 75 * index;
    return [
      stroke(`M${x} ${y}v${LANE}`, INK),
      junction(x, y, railColour(RAILS.supply)),
      junction(x, y + LANE, INK),
      capacitor(x, y + LANE / 2, true),
      label(x + 13, y + LANE / 2, value, SMALL),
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
    label(x + width / 2, y + 18, title, BOLD, CENTRED),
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
