import { attempt } from '../../base/errors.js';
import { isRecord } from '../../base/files.js';
import type { Change, Reply } from './messages.js';
import { addressOf, net, readMessages, sendMessage, type Socket } from './socket.js';
import type { Writer } from '../lock/tickets.js';

const MAX_REPLY_BYTES = 1024 * 1024;

const isReply = (value: unknown): value is Reply =>
  isRecord(value) && [value.sent, value.notes, value.registers, value.modes].every((list) => Array.isArray(list));

/** A connection to the program that has the device. It keeps a process alive only while an answer is due. */
export class Guest {
  private answer: ((reply?: Reply) => void) | undefined;
  private served = false;

  private constructor(
    private readonly socket: Socket,
    onLost?: () => void,
  ) {
    socket.unref();
    socket.on('close', () => {
      this.answer?.();
      if (this.served) onLost?.();
    });
    readMessages(socket, MAX_REPLY_BYTES, (reply) => {
      if (isReply(reply) && this.answer) this.answer(reply);
      else socket.destroy();
    });
  }

  /** Undefined if it does not serve. `onLost` hears when one that has answered is gone. */
  static of(folder: string, holder: Writer, onLost?: () => void): Guest | undefined {
    const { socket: secret } = holder;
    const address = secret === undefined ? undefined : attempt(() => addressOf(folder, holder, secret));
    if (!address) return undefined;
    const socket: Socket = net().connect(address.path);
    if (address.release) socket.on('close', address.release);
    return new Guest(socket, onLost);
  }

  get lost(): boolean {
    return this.socket.destroyed;
  }

  /** Undefined if the connection ends or the time runs out. Without a ticket, one can only look, and only once. */
  ask(change: Change, ticket: string | undefined, ms: number): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.socket.destroy(), ms);
      this.answer = (reply): void => {
        clearTimeout(timer);
        this.answer = undefined;
        this.served ||= reply !== undefined;
        resolve(reply);
      };
      sendMessage(this.socket, { ticket, change });
    });
  }

  close(): void {
    this.served = false;
    this.socket.destroy();
  }
}
