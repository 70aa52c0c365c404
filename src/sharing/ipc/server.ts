import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Server as Listener, Socket } from 'node:net';
import { attempt } from '../../base/errors.js';
import { isRecord } from '../../base/files.js';
import type { Setup } from '../../transports/kind.js';
import { isChange, type Change, type Reply } from './messages.js';
import type { Lock } from '../lock/lock.js';
import { addressOf, net, readMessages, sendMessage, type Address } from './socket.js';

const MAX_MESSAGE_BYTES = 16 * 1024;
const MAX_CLIENTS = 64;
/** For the first message, and for any other once it has begun. */
const MESSAGE_MS = 5000;

export interface Service {
  /** Undefined if the device is about to change hands, so that the client asks the next holder. */
  answer(ticket: string, change: Change): Promise<Reply | undefined>;
  /** A client's connection has ended. */
  left(ticket: string): void;
}

interface Client {
  ticket?: string;
  waiting?: boolean;
  deadline?: NodeJS.Timeout | undefined;
}

/** Takes other programs' changes. A client that breaks a rule is dropped. It never keeps a process alive. */
export class Server {
  private readonly clients = new Map<Socket, Client>();
  private readonly listener: Listener = net().createServer(this.admit.bind(this)).unref();
  private address: Address | undefined;

  constructor(
    private readonly lock: Lock,
    private readonly setup: Setup,
    private readonly service: Service,
  ) {}

  get hasGuests(): boolean {
    return [...this.clients.values()].some(({ ticket }) => ticket !== undefined);
  }

  /** `guarded`: the folder admits exactly the device's users. Otherwise the socket admits only this user. */
  async listen(guarded: boolean): Promise<void> {
    const { queue, ticket } = this.lock;
    const secret = randomBytes(16).toString('hex');
    this.address = addressOf(queue.folder, ticket, secret);
    // A chmod afterwards would follow a link that another user of the folder had put in its place.
    const umask = attempt(() => process.umask(guarded ? 0 : 0o077));
    try {
      this.listener.listen({ path: this.address.path, exclusive: true });
    } finally {
      if (umask !== undefined) process.umask(umask);
    }
    await once(this.listener, 'listening');
    // Such as too many open files. The client tries again.
    this.listener.on('error', () => undefined);
    this.lock.announce({ socket: secret });
  }

  close(): void {
    this.listener.close();
    this.address?.release?.();
    for (const socket of this.clients.keys()) socket.destroy();
  }

  private admit(socket: Socket): void {
    const client: Client = {};
    const startClock = (): void => {
      client.deadline ??= setTimeout(() => socket.destroy(), MESSAGE_MS).unref();
    };
    this.clients.set(socket, client);
    socket.unref().on('data', startClock);
    socket.on('close', () => {
      clearTimeout(client.deadline);
      this.clients.delete(socket);
      if (client.ticket !== undefined) this.service.left(client.ticket);
    });
    readMessages(socket, MAX_MESSAGE_BYTES, (message) => void this.serve(socket, client, message));
    startClock();
    if (this.clients.size <= MAX_CLIENTS) return;
    // The longest silent goes, which is the newcomer if all the others are writers.
    const [silent = socket] = [...this.clients].find(([, { ticket }]) => ticket === undefined) ?? [];
    this.clients.delete(silent);
    silent.destroy();
  }

  private async serve(socket: Socket, client: Client, message: unknown): Promise<void> {
    const { ticket, change } = isRecord(message) ? message : {};
    const known = typeof ticket === 'string' && ticket === (client.ticket ?? ticket) && this.lock.queue.lives(ticket);
    const inTurn = !client.waiting && socket.writableLength === 0;
    if (!inTurn || !isChange(change, this.setup) || !(known || (ticket === undefined && change.do === 'look'))) {
      socket.destroy();
      return;
    }
    client.waiting = true;
    if (known) {
      clearTimeout(client.deadline);
      Object.assign(client, { ticket, deadline: undefined });
    }
    const reply = await this.service.answer(known ? ticket : '', change);
    if (!reply || socket.destroyed) return;
    client.waiting = !known;
    sendMessage(socket, reply);
  }
}
