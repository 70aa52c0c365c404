// Matches a capture's channels to the bus's signals by their names and by `--map`, and writes such flags for messages.

import { inputError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { oneOf, printable, quote } from '../../base/wording.js';
import { MAX_DISPLAYS } from '../../chip/parts.js';
import { ADDRESS, DATA, LOAD, RST, SDCLK, type Cascade } from '../../chip/signals.js';
import type { CaptureHeader, Channel } from '../../formats/captures/index.js';

/** A signal of the bus, and the names by which a channel is taken to carry it. */
interface Role {
  readonly signal: number;
  /** Its name in `--map`. */
  readonly key: string;
  /** That, and then what else people call it, likeliest first. */
  readonly names: readonly string[];
}

const roleOf = (signal: number, key: string, aliases?: string): Role => ({
  signal,
  key,
  names: [key, ...(aliases?.split(' ') ?? [])],
});

const NEEDED = [
  roleOf(SDCLK, 'clock', 'sdclk sclk sck spiclk spisclk spisck clk srclk shcp'),
  roleOf(DATA, 'data', 'sdata mosi copi sdi din si ser ds dat sdo'),
  roleOf(LOAD, 'load', 'load0 nload ld cs ncs csn cs0 ss nss ce ce0 enable latch rck rclk stcp ssel'),
];
const RESET = roleOf(RST, 'rst', 'reset nrst nreset rstn res');
const MORE_LOADS = range(MAX_DISPLAYS - 1).map((index) => roleOf(LOAD + index + 1, `load${index + 1}`));
const ADDRESSES = range(4).map((index) => roleOf(ADDRESS + index, `a${index}`));
const ROLES = [...NEEDED, RESET, ...MORE_LOADS, ...ADDRESSES];

/** `--map rst=none` leaves out a channel that is named like RST but is not the display's. */
const UNWIRED = 'none';

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
const wordsOf = (name: string): string[] => name.toLowerCase().split(/[^a-z\d]+/);

/** Numbers the channels that share a name and a scope, so that `--map` can tell them apart. */
export function withOwnNames(channels: readonly Channel[]): Channel[] {
  const counts = new Map<string, number>();
  return channels.map((channel) => {
    const path = `${channel.scope ?? ''}.${channel.name}`;
    const count = (counts.get(path) ?? 0) + 1;
    counts.set(path, count);
    return count === 1 ? channel : { ...channel, name: `${channel.name} (${count})` };
  });
}

/** The name by which `--map` finds a channel. Its scope comes first if an earlier channel has the same name. */
export function channelName(channels: readonly Channel[], channel: number): string {
  const { name = '', scope } = channels[channel] ?? {};
  return scope && channels.findIndex((other) => other.name === name) < channel ? `${scope}.${name}` : name;
}

const LISTED_CHANNELS = 32;

export function listChannels(
  channels: readonly Channel[],
  some: readonly number[] = range(channels.length),
  remark: (channel: number) => string = () => '',
): string {
  const names = some
    .slice(0, LISTED_CHANNELS)
    .map((channel) => printable(channelName(channels, channel).slice(-60)) + remark(channel));
  return `${names.join(', ') || 'none'}${some.length > names.length ? ` and ${some.length - names.length} more` : ''}`;
}

/** "D3", "3" and "Channel 3" all find a channel with any of those names. */
function namedChannel(channels: readonly Channel[], wanted: string): number {
  const numberOf = (text: string): string | undefined => /^(?:d|ch|channel)?(\d+)$/.exec(plain(text))?.[1];
  const tests: ((channel: Channel) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name, scope = '' }) => `.${scope}.${name}`.endsWith(`.${wanted}`),
    ({ name }) => plain(name) === (plain(wanted) || undefined),
    ({ name }) => numberOf(name) === (numberOf(wanted) ?? ''),
  ];
  const found = tests.map((test) => channels.findIndex(test)).find((index) => index >= 0);
  if (found === undefined)
    throw inputError(`The capture has no channel ${quote(wanted)}.`, `Its channels are ${listChannels(channels)}.`);
  return found;
}

function usualChannel(channels: readonly Channel[], { names }: Role, taken: readonly number[]): number | undefined {
  const free = channels.flatMap(({ name, inVector }, index) =>
    inVector || taken.includes(index) ? [] : { index, whole: plain(name), words: wordsOf(name) },
  );
  return [
    ...names.map((name) => free.find(({ whole }) => whole === name)),
    ...names.map((name) => free.find(({ words }) => words.includes(name))),
  ].find(Boolean)?.index;
}

/** Maps each signal that was captured to the index of its channel. */
export type Assignment = ReadonlyMap<number, number>;

/** Assigns the channels that `--map` names, and then those whose own names are usual for a signal. */
export function assignByName(channels: readonly Channel[], map: Readonly<Record<string, string>> = {}): Assignment {
  const channelOf = new Map<number, number>();
  const unwired: Role[] = [];
  for (const [role, name] of Object.entries(map)) {
    const known =
      ROLES.find(({ names }) => names.includes(role.toLowerCase())) ??
      oneOf('signal', role, ['clock', 'data', 'load', 'rst', 'load1', 'a0']);
    if (known === RESET && name === UNWIRED) {
      unwired.push(known);
      continue;
    }
    const channel = namedChannel(channels, name);
    if ([...channelOf.values()].includes(channel))
      throw inputError(`--map names ${quote(name)} twice.`, 'Give each signal its own channel.');
    if (typeof known !== 'string') channelOf.set(known.signal, channel);
  }
  // On most analysers A0 is an analogue input. It is taken for a decoder's line only if another channel is called LOAD.
  const addresses = channels.some(({ name }) => plain(name) === 'load') ? ADDRESSES : [];
  for (const role of [...MORE_LOADS, ...NEEDED, RESET, ...addresses]) {
    if (channelOf.has(role.signal) || unwired.includes(role)) continue;
    const channel = usualChannel(channels, role, [...channelOf.values()]);
    if (channel !== undefined) channelOf.set(role.signal, channel);
  }
  return channelOf;
}

/** The needed signals that have no channel, by their names in `--map`. */
export const missingFrom = (assignment: Assignment): string[] =>
  NEEDED.filter(({ signal }) => !assignment.has(signal)).map(({ key }) => key);

export function cascadeOf(assignment: Assignment, header: CaptureHeader): Cascade {
  const leading = (roles: readonly Role[]): number =>
    [...roles, undefined].findIndex((role) => !role || !assignment.has(role.signal));
  const decoderLines = leading(ADDRESSES);
  return {
    decoderLines,
    displays: decoderLines > 0 ? Math.min(header.displays || MAX_DISPLAYS, 2 ** decoderLines) : 1 + leading(MORE_LOADS),
  };
}

/** The flag that gives an assignment, ready to paste into a shell. */
export function mapFlag(channels: readonly Channel[], assignment: Assignment, withoutReset = false): string {
  const pairs = ROLES.flatMap(({ signal, key }) => {
    const channel = assignment.get(signal);
    if (signal === RST && withoutReset) return `${key}=${UNWIRED}`;
    return channel === undefined ? [] : `${key}=${printable(channelName(channels, channel))}`;
  }).join();
  if (/^[\w=,./-]*$/.test(pairs)) return `--map ${pairs}`;
  return /["$`\\!]/.test(pairs) ? `--map '${pairs.replaceAll("'", "'\\''")}'` : `--map "${pairs}"`;
}
