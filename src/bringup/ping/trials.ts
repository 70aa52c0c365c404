import { deviceError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { sleep } from '../../base/time.js';
import { levelWord, POWER_DOWN } from '../../chip/instructions.js';
import type { Setup } from '../../transports/kind.js';
import { TransportRestarted, type Sensed, type Transport } from '../../transports/transport.js';

export type PingFault = 'no-clock' | 'noise' | 'never-stops' | 'stays-asleep' | 'unreliable' | 'no-reset';

type ClockState = 'runs' | 'stopped' | 'noise';

/** F5 and F2. Both are safe with every dot lit, and neither wakes the part if it is reversed or a clock is lost or added. */
const WAKING_WORDS = [levelWord(13), levelWord(40)] as const;

/** The bounds that `Sensed` promises. */
const EDGES = { clock: 32, hum: 8 };
/** No sheet says how soon the clock starts or stops, and a busy host may miss it, so a surprise gets more looks. */
const MAX_LOOKS = 3;
const MS_BETWEEN_LOOKS = 5;
const MAX_RESTARTS = 3;

/** Stops and starts the master's clock, and watches it. It goes past the driver, whose knowledge stays as it was. */
export class Trials {
  /** Each frequency that the host measured. */
  readonly frequencies: number[] = [];
  /** How often a word was seen to start the clock. */
  wakes = 0;
  /** Something has been sent, so the picture needs restoring. */
  disturbed = false;

  constructor(
    private readonly transport: Transport,
    private readonly sense: () => Promise<Sensed>,
    private readonly setup: Setup,
  ) {}

  /** Gets the clock running by any means, since the part may have been left powered down. */
  start(): Promise<PingFault | undefined> {
    return this.despiteRestarts(async () => {
      let state = await this.look('runs');
      if (state === 'stopped') state = await this.wake(WAKING_WORDS[0]);
      if (state === 'stopped' && this.setup.rst !== undefined) state = await this.pulseReset();
      return faultOf(state, 'runs', 'no-clock');
    });
  }

  /** One trial: each waking word after a power-down. */
  byWords(): Promise<PingFault | undefined> {
    return this.despiteRestarts(async () => {
      for (const word of WAKING_WORDS) {
        const fault = (await this.powerDown()) ?? faultOf(await this.wake(word), 'runs', 'stays-asleep');
        if (fault) return fault;
      }
      return undefined;
    });
  }

  byReset(): Promise<PingFault | undefined> {
    return this.despiteRestarts(
      async () => (await this.powerDown()) ?? faultOf(await this.pulseReset(), 'runs', 'no-reset'),
    );
  }

  /** The master goes last: a display that lost its clock while lit would stay on one row, at five times its duty. */
  private async powerDown(): Promise<PingFault | undefined> {
    await this.send(range(this.setup.displays).reverse(), POWER_DOWN);
    return faultOf(await this.look('stopped'), 'stopped', 'never-stops');
  }

  private async wake(word: number): Promise<ClockState> {
    await this.send([0], word);
    const state = await this.look('runs');
    if (state === 'runs') this.wakes++;
    return state;
  }

  private async pulseReset(): Promise<ClockState> {
    await this.transport.reset();
    return this.look('runs');
  }

  private send(displays: readonly number[], word: number): Promise<void> {
    this.disturbed = true;
    return this.transport.send(displays.map((display) => ({ display, words: [word] })));
  }

  private async look(expected: ClockState): Promise<ClockState> {
    for (let looks = 1; ; looks++) {
      const { edges, hertz } = await this.sense();
      const state = edges >= EDGES.clock ? 'runs' : edges < EDGES.hum ? 'stopped' : 'noise';
      if (state === 'runs' && hertz !== undefined) this.frequencies.push(hertz);
      if (state === expected || looks === MAX_LOOKS) return state;
      await sleep(MS_BETWEEN_LOOKS);
    }
  }

  /** Words that a restarting device lost say nothing about the display. */
  private async despiteRestarts<T>(step: () => Promise<T>): Promise<T> {
    for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      try {
        return await step();
      } catch (error) {
        if (!(error instanceof TransportRestarted)) throw error;
      }
    }
    throw deviceError(
      `The ${this.setup.kind.deviceLabel ?? 'device'} keeps restarting.`,
      'Its supply may sag when the display wakes: power the display separately.',
    );
  }
}

const faultOf = (state: ClockState, expected: ClockState, otherwise: PingFault): PingFault | undefined =>
  state === expected ? undefined : state === 'noise' ? 'noise' : otherwise;
