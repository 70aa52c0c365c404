import { rethrowAfter } from '../../base/errors.js';
import type { Level, Line } from '../../chip/signals.js';
import type { WaitOptions } from '../busy.js';
import type { Setup } from '../kind.js';
import { TransportRestarted, type Batch, type Sensed, type Transport } from '../transport.js';
import { Channel, refused } from './channel.js';
import { identify, placePins, sensePinOn, type BridgeInfo } from './identity.js';
import { Command, LINE_CODES, NO_PIN, parseSensed } from './protocol.js';
import { Session, type Request } from './session.js';
import type { Wire } from './wire.js';

/** A word's duration in clock periods, for timeouts: eight bits, the waits around them, and a margin. */
const CLOCKS_PER_WORD = 12;

function setUpRequest({ clockRate, rst, decoder, load }: Setup): Request {
  const rate = [24, 16, 8, 0].map((shift) => (clockRate >> shift) & 0xff);
  return { code: Command.setUp, payload: [...rate, rst ?? NO_PIN, decoder.length, ...decoder, ...load] };
}

interface Connection {
  readonly channel: Channel;
  readonly session: Session;
  readonly info: BridgeInfo;
  readonly setUp: Request;
}

/**
 * The `serial` transport. It owns the connection to an Arduino that runs scd's firmware, and turns each call into
 * requests for its `Session`. A failure closes the port, and the next call opens it again.
 */
export class Bridge implements Transport {
  private connection: Connection | undefined;

  private constructor(
    private readonly setup: Setup,
    private readonly openWire: () => Promise<Wire>,
    private readonly onNote: (note: string) => void = () => undefined,
  ) {}

  static async open(
    setup: Setup,
    openWire: () => Promise<Wire>,
    { onNote, signal }: WaitOptions = {},
  ): Promise<Bridge> {
    const bridge = new Bridge(setup, openWire, onNote);
    await bridge.connect(signal);
    return bridge;
  }

  send(batches: readonly Batch[]): Promise<void> {
    const filled = batches.filter(({ words }) => words.length > 0);
    return this.run(filled.map(({ display, words }) => ({ code: Command.write, payload: [display], words })));
  }

  reset(): Promise<void> {
    return this.run([{ code: Command.reset, payload: [] }]);
  }

  hold(line: Line, display: number, level: Level): Promise<void> {
    return this.run([{ code: Command.hold, payload: [LINE_CODES[line], display, level] }]);
  }

  async sense(): Promise<Sensed> {
    const { channel, info } = await this.connected();
    // This throws for old firmware or a wrong pin. The port then stays open, so that the caller can restore the
    // picture.
    const pin = sensePinOn(info, this.setup);
    const answer = await channel.ask(Command.sense, [pin]).catch(rethrowAfter(() => this.close()));
    if (answer.length === 0) throw refused(channel.wire);
    return parseSensed(answer);
  }

  async close(): Promise<void> {
    const wire = this.connection?.channel.wire;
    this.connection = undefined;
    await wire?.close();
  }

  private async connect(signal?: AbortSignal): Promise<void> {
    const wire = await this.openWire();
    this.connection = await this.startSession(new Channel(wire), signal).catch(rethrowAfter(() => wire.close()));
  }

  private async startSession(channel: Channel, signal?: AbortSignal): Promise<Connection> {
    const { hello, info } = await identify(channel, signal);
    const setUp = setUpRequest(placePins(this.setup, info));
    const session = new Session(channel, hello, (CLOCKS_PER_WORD * 1000) / this.setup.clockRate, this.onNote);
    await session.run([setUp]);
    return { channel, session, info, setUp };
  }

  private async connected(): Promise<Connection> {
    if (this.connection) return this.connection;
    await this.connect();
    throw new TransportRestarted();
  }

  private async run(requests: readonly Request[]): Promise<void> {
    const { session, setUp } = await this.connected();
    try {
      await session.run(requests);
    } catch (error) {
      // A board that has restarted is still connected, and only needs its set-up again.
      if (error instanceof TransportRestarted) await session.run([setUp]).catch(rethrowAfter(() => this.close()));
      else await this.close();
      throw error;
    }
  }
}
