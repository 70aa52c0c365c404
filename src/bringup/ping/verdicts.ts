import { listed } from '../../base/lists.js';
import { formatHertz } from '../../base/numbers.js';
import { MULTIPLEX_HZ } from '../../chip/timing.js';
import type { Setup } from '../../transports/kind.js';
import type { Advice } from '../advice.js';
import { heldInReset, noSupply, noWordArrives, probing, resetDoesNotArrive, whyBitsAreLost } from '../advice.js';

export type PingFault = 'no-clock' | 'noise' | 'never-stops' | 'stays-asleep' | 'unreliable' | 'no-reset';
export type PingVerdict = 'hears' | 'incomplete' | PingFault;

export const VERDICTS: Readonly<Record<PingVerdict, string>> = {
  hears: 'The display has power and hears its words.',
  incomplete: 'The ping was stopped before its end.',
  'no-clock': 'No clock on the sense pin.',
  noise: 'The sense pin changes, but too seldom for a clock.',
  'never-stops': 'The clock runs and never stops, so no word seems to arrive.',
  'stays-asleep': 'The clock stops, but no word starts it again.',
  unreliable: 'Some words arrive, and some do not.',
  'no-reset': 'The display hears its words, but RST does not wake it.',
};

/** A host's measurement of a frequency may be a few percent out. */
const TOLERANCE = 1.05;

const strangeClockNote = (hertz: number | null): string | false =>
  hertz !== null &&
  (hertz * TOLERANCE < MULTIPLEX_HZ.min || hertz > MULTIPLEX_HZ.max * TOLERANCE) &&
  `The part's own clock runs at ${formatHertz(MULTIPLEX_HZ.min)} to ${formatHertz(MULTIPLEX_HZ.max)}, not ${formatHertz(hertz)}. Check that the supply is 5 V, and that nothing else drives the sense wire.`;

/** Notes that say what a verdict does not prove. */
export const notesOn = (verdict: PingVerdict, hertz: number | null, { displays }: Setup): string[] =>
  listed(
    strangeClockNote(hertz),
    verdict === 'never-stops' &&
      'That CLK I/O stops in power-down is inferred from the data sheets, and has not been seen on a physical part. "scd selftest" is the check: if its patterns show, the words do arrive.',
    verdict === 'no-reset' &&
      'That RST ends a power-down is inferred from the data sheets. "scd selftest" checks RST by eye.',
    displays > 1 && 'A cascade answers only through its master, display 0. "scd selftest" checks the others by eye.',
  );

export function adviceFor(fault: PingFault, setup: Setup): Advice {
  const { pins } = setup.part;
  const sensePin = setup.sense === undefined ? 'the host' : setup.host.pinLabel(setup.sense);
  const divided = setup.kind.wiring?.(setup).takes5V === false;
  const openWire = `The sense wire does not join CLK I/O (pin ${pins.CLKIO.join()}) to ${sensePin}${divided ? ', or its divider is wrong' : ''}.`;
  const measureClock = `a multimeter reads about 2.5 V on a running clock at pin ${pins.CLKIO.join()}${divided ? `, and 1.5 V at ${sensePin}` : ''}`;
  switch (fault) {
    case 'no-clock':
      return {
        causes: listed(
          noSupply(setup),
          `CLKSEL (pin ${pins.CLKSEL.join()}) is not high${setup.displays > 1 ? ' on display 0' : ''}, so the part has no clock.`,
          openWire,
          setup.rst === undefined &&
            'It is powered down and no word wakes it, as when DATA is stuck high. Switch it off and on, and ping before any other command.',
        ),
        next: `Measure 5 V at pins ${pins.VCC[0] ?? ''} and ${pins.CLKSEL.join()} of the display. Then follow the sense wire: ${measureClock}.`,
      };
    case 'noise':
      return {
        causes: [`${openWire} An open input picks up noise.`, `CLKSEL (pin ${pins.CLKSEL.join()}) is floating.`],
        next: `Follow the sense wire: ${measureClock}.`,
      };
    case 'never-stops': {
      const { causes, next } = noWordArrives(setup);
      const wrongMaster = setup.displays > 1 && 'CLKSEL is high on another display than display 0.';
      return { causes: listed(...causes, heldInReset(setup), wrongMaster), next };
    }
    case 'stays-asleep':
      return {
        causes: [
          `DATA (pin ${pins.DATA.join()}) is stuck high or floating, so every word arrives as FF, the power-down.`,
          'Bits are lost, which FF survives since it is all ones. "scd ping --sweep" tries slower clocks.',
        ],
        next: probing(setup, '"scd pin data low"'),
      };
    case 'unreliable':
      return {
        causes: [...whyBitsAreLost(setup), 'A loose wire.'],
        next: 'Run "scd ping --sweep". If a slower clock does not help, measure the high level at the display.',
      };
    case 'no-reset':
      return resetDoesNotArrive(setup);
  }
}
