import { closeSync, openSync, readdirSync, statSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { os, userName } from '../../base/accounts.js';
import { attempt, errorCode } from '../../base/errors.js';
import { isRecord, readOwnJson, readSystemFile, replaceFile } from '../../base/files.js';
import { largest } from '../../base/lists.js';
import { readReach, type Reach } from './claims.js';

/** What a writer tells the others. */
export interface Claim {
  /** Such as "scd stream". */
  readonly name: string;
  /** It does not end soon by itself. */
  readonly longRunning: boolean;
  /** It asks those in its way to stop. */
  readonly take: boolean;
  /** Without one, it needs the whole bus to itself. */
  readonly reach?: Reach | undefined;
  /** It serves the others. On Windows this secret names its pipe. */
  readonly socket?: string | undefined;
}

export interface Ticket {
  readonly path: string;
  /** No other ticket has had it since the machine started. */
  readonly id: string;
  readonly pid: number;
  /** 0 while its process is still choosing one. */
  readonly number: number;
}

export type Writer = Ticket & Claim;

/** Such as "scd stream (pid 812, user pi)". */
export function describeWriter({ path, name, pid }: Writer): string {
  const uid = process.getuid && attempt(() => statSync(path).uid);
  return `${name} (pid ${pid}, user ${userName(uid)})`;
}

/** When a process started, which tells it from a later one with the same pid. Linux only. */
function startOf(pid: number): string | undefined {
  const fields = readSystemFile(`/proc/${pid}/stat`)?.split(') ').at(-1)?.split(' ');
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

function isAlive({ path, id, pid }: Ticket): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const started = id.split('.')[1];
  if (process.platform === 'linux') return (startOf(pid) ?? started) === started;
  return (attempt(() => statSync(path).mtimeMs) ?? 0) > Date.now() - os().uptime() * 1000;
}

export const socketName = ({ id }: Ticket): string => `${id}.sock`;

let ticketsDrawn = 0;

/**
 * A first-come queue of processes, by Lamport's bakery algorithm, with a file for each.
 * A file's name says whose it is, so a dead process's is ignored, and removing it races with nothing.
 */
export class TicketQueue {
  /** What was written through this queue, which need not be checked or read back. */
  private readonly own = new Map<string, Claim>();

  constructor(
    readonly folder: string,
    private readonly name: string,
  ) {}

  /** Every ticket, living or not. */
  drawn(): Ticket[] {
    const prefix = `${this.name}.lock.`;
    return (attempt(() => readdirSync(this.folder)) ?? []).flatMap((file) => {
      const [, number, id = '', pid] =
        (file.startsWith(prefix) && /^(\d+)\.(([1-9]\d*)\.\d+\.\d+)$/.exec(file.slice(prefix.length))) || [];
      return number === undefined
        ? []
        : [{ path: join(this.folder, file), id, pid: Number(pid), number: Number(number) }];
    });
  }

  /** The tickets of living processes, first in line first. */
  list(): Ticket[] {
    const living = this.drawn().filter((ticket) => {
      if (this.own.has(ticket.id) || isAlive(ticket)) return true;
      this.discard({ path: join(this.folder, socketName(ticket)) });
      this.discard(ticket);
      return false;
    });
    return living.sort((a, b) => a.number - b.number || (a.path < b.path ? -1 : 1));
  }

  /** Those who have their number, with their claims. One that leaves meanwhile seems to claim everything. */
  writers(): Writer[] {
    return this.list().flatMap((ticket) =>
      ticket.number > 0 ? [{ ...ticket, ...(this.own.get(ticket.id) ?? this.read(ticket)) }] : [],
    );
  }

  lives(id: string): boolean {
    return this.drawn().some((ticket) => ticket.id === id && isAlive(ticket));
  }

  draw(claim: Claim): Ticket {
    const id = `${process.pid}.${startOf(process.pid) ?? 0}.${ticketsDrawn++}`;
    const numbered = (number: number): Ticket => ({
      path: join(this.folder, `${this.name}.lock.${number}.${id}`),
      id,
      pid: process.pid,
      number,
    });
    const choosing = numbered(0);
    this.own.set(id, claim);
    closeSync(openSync(choosing.path, 'wx'));
    try {
      const ticket = numbered(largest([0, ...this.list().map(({ number }) => number)]) + 1);
      this.write(ticket, claim);
      return ticket;
    } finally {
      this.discard(choosing);
    }
  }

  private read(ticket: Ticket): Claim {
    const claim = readOwnJson(ticket.path);
    const { name, longRunning, take, reach, socket } = isRecord(claim) ? claim : {};
    return {
      name: typeof name === 'string' ? name.slice(0, 200) : 'scd',
      longRunning: longRunning === true,
      take: take === true,
      reach: readReach(reach),
      socket: typeof socket === 'string' && /^\w{1,64}$/.test(socket) ? socket : undefined,
    };
  }

  write(ticket: Ticket, claim: Claim): void {
    this.own.set(ticket.id, claim);
    replaceFile(ticket.path, JSON.stringify(claim), { mode: 0o644 });
  }

  discard({ path }: Pick<Ticket, 'path'>): void {
    attempt(() => {
      unlinkSync(path);
    });
  }
}
