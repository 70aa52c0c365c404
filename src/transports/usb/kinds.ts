import { inputError } from '../../base/errors.js';
import type { TransportKind } from '../kind.js';
import { ch341aBoard, ch341aPin, checkCh341aOutputs, ft232hBoard, ft232hPin, type Board } from './boards.js';
import { ch341aWiring, ft232hWiring } from './wiring.js';

const adapter = {
  deviceLabel: 'adapter',
  device: 'usb',
  settings: {
    usb: {
      value: 'serial|bus-port',
      help: 'which adapter, if there are several',
      parse(text) {
        const name = text.trim();
        if (name === '') throw inputError('The adapter has no name.', 'Name one from "scd ports", or use auto.');
        return name.toLowerCase() === 'auto' ? 'auto' : name;
      },
    },
  },
} as const satisfies Partial<TransportKind<Board, 'usb'>>;

export const ft232h = {
  ...adapter,
  name: 'ft232h',
  family: 'ft232h',
  parsePin: ft232hPin,
  hostOf: ({ usb = 'auto' }) => ft232hBoard(usb),
  wiring: ft232hWiring,
  driver: async () => (await import('./driver.js')).driverFor('FT232H'),
  doctor: async () => (await import('./doctor.js')).doctorFor('FT232H'),
} as const satisfies TransportKind<Board, 'usb'>;

export const ch341a = {
  ...adapter,
  name: 'ch341a',
  family: 'ch341a',
  parsePin: ch341aPin,
  hostOf: ({ usb = 'auto' }) => ch341aBoard(usb),
  check: checkCh341aOutputs,
  wiring: ch341aWiring,
  driver: async () => (await import('./driver.js')).driverFor('CH341A'),
  doctor: async () => (await import('./doctor.js')).doctorFor('CH341A'),
} as const satisfies TransportKind<Board, 'usb'>;
