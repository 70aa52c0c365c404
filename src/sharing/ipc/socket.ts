import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { socketName, type Ticket } from '../lock/tickets.js';

/** Loaded on use: a lone command needs no socket, and start-up feels it. */
export const net = (): typeof import('node:net') => process.getBuiltinModule('node:net');

/** The shortest limit of the systems, less its closing zero. A longer path would be cut without a word. */
const MAX_PATH_BYTES = 103;

/** What messages need of a `net.Socket`. */
export interface Socket {
  readonly destroyed: boolean;
  on(event: 'data', listener: (chunk: Buffer) => void): unknown;
  on(event: 'close' | 'error', listener: () => void): unknown;
  write(text: string): unknown;
  unref(): unknown;
  destroy(): unknown;
}

export interface Address {
  readonly path: string;
  /** Call it once the socket is connected, or its server closed. */
  readonly release?: () => void;
}

/** Where a ticket's program listens. Only those who can enter the lock's folder can reach it, or learn its secret. */
export function addressOf(folder: string, ticket: Ticket, secret: string): Address {
  if (process.platform === 'win32') return { path: `\\\\.\\pipe\\scd-${secret}` };
  const path = join(folder, socketName(ticket));
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return { path };
  if (process.platform !== 'linux') throw new Error('its path is too long for a socket');
  const fd = openSync(folder, 'r');
  return { path: `/proc/self/fd/${fd}/${socketName(ticket)}`, release: closeSync.bind(null, fd) };
}

export function sendMessage(socket: Socket, message: object): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** A message is one line of JSON, and the next comes only after its answer. Anything else ends the connection. */
export function readMessages(socket: Socket, maxBytes: number, onMessage: (message: unknown) => void): void {
  let open = '';
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk: Buffer) => {
    // A byte a character, so that the length counts bytes and no chunk ends within one.
    open += chunk.toString('latin1');
    const end = open.indexOf('\n');
    if (end < 0 && open.length < maxBytes) return;
    const line = end === open.length - 1 && end < maxBytes ? open : '';
    open = '';
    let message: unknown;
    try {
      message = JSON.parse(Buffer.from(line, 'latin1').toString());
    } catch {
      socket.destroy();
      return;
    }
    onMessage(message);
  });
}
