import { inputError } from '../../base/errors.js';
import type { TransportKind } from '../kind.js';
import { boardOn, check, memoryKey, parsePin, type Board } from './board.js';
import { wiring } from './wiring.js';

export const serial = {
  name: 'serial',
  family: 'bridge',
  deviceLabel: 'bridge',
  device: 'port',
  settings: {
    port: {
      value: 'path|auto',
      help: "the bridge's serial port",
      parse(text) {
        if (text === '') throw inputError('The port is empty.', 'Name one from "scd ports", or use auto.');
        return text.toLowerCase() === 'auto' ? 'auto' : text;
      },
    },
  },
  parsePin,
  hostOf: ({ port = 'auto' }) => boardOn(port),
  check,
  memoryKey,
  wiring,
  driver: async () => (await import('./driver.js')).driver,
  doctor: async () => (await import('./doctor.js')).doctor,
} as const satisfies TransportKind<Board, 'port'>;
