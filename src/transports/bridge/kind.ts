import { deviceOrAuto, type TransportKind } from '../kind.js';
import { boardOn, BOARDS, check, memoryKey, parsePin, wiring, type Board } from './board.js';

export const serial = {
  name: 'serial',
  family: 'bridge',
  deviceLabel: 'bridge',
  device: 'port',
  settings: {
    port: {
      value: 'path|auto',
      help: "the Arduino bridge's serial port, or auto to find it",
      parse: deviceOrAuto('The port is empty.'),
    },
  },
  parsePin,
  hostOf: ({ port = 'auto' }) => boardOn(port),
  check,
  memoryKey,
  boards: Object.keys(BOARDS),
  wiring,
  driver: async () => (await import('./driver.js')).driver,
} as const satisfies TransportKind<Board, 'port'>;
