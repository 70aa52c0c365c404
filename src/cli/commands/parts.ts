import { table } from '../../base/wording.js';
import { addressRange } from '../../chip/instructions.js';
import { hasResetPin, PARTS, type Part } from '../../chip/parts.js';
import { answer } from '../output/answer.js';
import type { CommandSpec } from '../command.js';

const HEADINGS = ['Part', 'Family', 'Colour', 'Digits', 'Addresses', 'LEDs', 'RST'];
const rowOf = (part: Part): string[] => [
  part.number,
  part.family,
  part.colour,
  `${part.digits}${part.vertical ? ' down' : ''}`,
  addressRange(part),
  `${part.ledLimit}`,
  hasResetPin(part) ? 'yes' : 'no',
];

export const command: CommandSpec = {
  name: 'parts',
  summary: 'list the displays that scd knows',
  details: 'LEDs is how many may be on at 100 %.',
  examples: ['scd parts', 'scd parts --format json'],
  async run({ flags }) {
    await answer(
      flags,
      () => ({ parts: PARTS }),
      ({ parts }) => table([HEADINGS, ...parts.map(rowOf)]),
    );
    return undefined;
  },
};
