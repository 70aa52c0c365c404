import { deviceOrAuto, type TransportKind } from '../kind.js';
import * as boards from './boards.js';

const adapter = {
  deviceLabel: 'adapter',
  device: 'usb',
  settings: {
    usb: {
      value: 'serial|bus-port',
      help: 'which USB adapter to use, if there are several',
      parse: deviceOrAuto('The adapter has no name.'),
    },
  },
} as const satisfies Partial<TransportKind<boards.Board, 'usb'>>;

export const ft232h = {
  ...adapter,
  name: 'ft232h',
  family: 'ft232h',
  parsePin: boards.ft232hPin,
  hostOf: ({ usb = 'auto' }) => boards.ft232hBoard(usb),
  wiring: boards.ft232hWiring,
  driver: async () => (await import('./driver.js')).driverFor('FT232H'),
} as const satisfies TransportKind<boards.Board, 'usb'>;

export const ch341a = {
  ...adapter,
  name: 'ch341a',
  family: 'ch341a',
  parsePin: boards.ch341aPin,
  hostOf: ({ usb = 'auto' }) => boards.ch341aBoard(usb),
  check: boards.checkCh341aOutputs,
  boards: ['5v', '3.3v'],
  wiring: boards.ch341aWiring,
  driver: async () => (await import('./driver.js')).driverFor('CH341A'),
} as const satisfies TransportKind<boards.Board, 'usb'>;
