import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server as Listener, Socket } from 'node:net';
import { join } from 'node:path';
import { attempt } from '../../base/errors.js';
import type { Setup } from '../../transports/kind.js';
import type { Lock } from '../lock/lock.js';
import { socketName, type Ticket } from '../lock/tickets.js';
import { keepFresh } from '../lock/upkeep.js';
import { parseRequest, type Reply, type Request } from './messages.js';
import { addressOf, net, readMessages, sendMessage, type Address } from './socket.js';

const MAX_MESSAGE_BYTES = 16 * 1024;
const MAX_CLIENTS = 64;
/** A client has this long to send its first message, and to finish any message that it has begun. */
const MESSAGE_MS = 5000;

export interface ServerOptions {
  readonly setup: Setup;
  /** The lock's folder admits exactly the device's users. Otherwise the socket admits only this user. */
  readonly folderIsShared: boolean;
  /** Returns undefined if the device is about to change hands. The guest then asks the next holder. */
  answer(request: Request): Promise<Reply | undefined>;
  /** A client has named a valid ticket for the first time. */
  onGuestJoined(): void;
  /** A guest has no connection any more. */
  onGuestLeft(ticket: string): void;
}

interface ClientState {
  /** Set once the client has named a valid ticket, which makes it a guest. */
  ticket?: Ticket;
  awaitsReply?: boolean;
  timeout?: NodeJS.Timeout | undefined;
}

/**
 * The holder's listening socket. It checks each message and passes it to the `Holder`, and drops a client that breaks
 * a rule. It never keeps a process alive.
 */
export class Server {
  private readonly clients = new Map<Socket, ClientState>();
  private listener: Listener | undefined;
  private address: Address | undefined;

  constructor(
    private readonly lock: Lock,
    private readonly options: ServerOptions,
  ) {}

  /** The tickets of the connected guests. */
  guests(): string[] {
    return [...this.clients.values()].flatMap(({ ticket }) => ticket?.id ?? []);
  }

  async listen(): Promise<void> {
    const { queue, ticket } = this.lock;
    const secret = randomBytes(16).toString('hex');
    this.stopListening();
    this.address = addressOf(queue.folder, ticket, secret);
    const listener = net().createServer((socket) => this.accept(socket));
    listener.unref();
    this.listener = listener;
    // The umask sets the mode, because a later chmod would follow a link that another user had put in the socket's place.
    const umask = attempt(() => process.umask(this.options.folderIsShared ? 0 : 0o077));
    try {
      listener.listen({ path: this.address.path, exclusive: true });
    } finally {
      if (umask !== undefined) process.umask(umask);
    }
    await once(listener, 'listening');
    // A failure to accept, such as too many open files, is not fatal: the client tries again.
    listener.on('error', () => undefined);
    this.lock.announce({ socket: secret });
  }

  /** Listens again if the socket's file has been deleted. The connected guests stay connected. */
  keepFile(): void {
    const { queue, ticket } = this.lock;
    // A named pipe on Windows has no file.
    if (!this.listener || process.platform === 'win32') return;
    const exists = keepFresh(join(queue.folder, socketName(ticket)));
    if (exists) return;
    // After a failure, the next call tries again.
    this.listen().catch(() => undefined);
  }

  close(): void {
    this.stopListening();
    for (const socket of this.clients.keys()) socket.destroy();
  }

  private stopListening(): void {
    this.listener?.close();
    this.address?.release?.();
    this.listener = undefined;
    this.address = undefined;
  }

  private accept(socket: Socket): void {
    const client: ClientState = {};
    const startTimeout = (): void => {
      client.timeout ??= setTimeout(() => socket.destroy(), MESSAGE_MS).unref();
    };
    this.clients.set(socket, client);
    socket.unref();
    socket.on('data', startTimeout);
    socket.on('close', () => {
      clearTimeout(client.timeout);
      this.clients.delete(socket);
      if (client.ticket && !this.guests().includes(client.ticket.id)) this.options.onGuestLeft(client.ticket.id);
    });
    readMessages(socket, MAX_MESSAGE_BYTES, (message) => void this.serve(socket, client, message));
    startTimeout();
    if (this.clients.size > MAX_CLIENTS) this.makeRoom(socket);
  }

  /** Drops the oldest client that is not a guest. If all the others are guests, that is the newest. */
  private makeRoom(newest: Socket): void {
    const sockets = [...this.clients.keys()];
    const dropped = sockets.find((socket) => !this.clients.get(socket)?.ticket) ?? newest;
    this.clients.delete(dropped);
    dropped.destroy();
  }

  /** The ticket that a request names, if that is in the queue and is the only one that this client has named. */
  private validTicket(client: ClientState, id: string): Ticket | undefined {
    // An open connection shows that a guest still runs. It may have given its ticket up while its message waited, though.
    const ticket = client.ticket ?? this.lock.queue.find(id);
    return ticket?.id === id && existsSync(ticket.path) ? ticket : undefined;
  }

  /** Whether a request keeps the rules. A client that names a valid ticket becomes a guest. */
  private admit(socket: Socket, client: ClientState, request: Request): boolean {
    const hasReadReply = !client.awaitsReply && socket.writableLength === 0;
    if (!hasReadReply) return false;
    if (request.ticket === undefined) return request.change.do === 'look';
    const ticket = this.validTicket(client, request.ticket);
    if (!ticket) return false;
    const isNew = client.ticket === undefined;
    client.ticket = ticket;
    clearTimeout(client.timeout);
    client.timeout = undefined;
    if (isNew) this.options.onGuestJoined();
    return true;
  }

  private async serve(socket: Socket, client: ClientState, message: unknown): Promise<void> {
    const request = parseRequest(message, this.options.setup);
    if (!request || !this.admit(socket, client, request)) {
      socket.destroy();
      return;
    }
    client.awaitsReply = true;
    const reply = await this.options.answer(request);
    if (!reply || socket.destroyed) return;
    // Only a guest may ask again.
    if (request.ticket !== undefined) client.awaitsReply = false;
    sendMessage(socket, reply);
  }
}
