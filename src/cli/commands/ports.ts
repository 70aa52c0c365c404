import { ScdError } from '../../base/errors.js';
import { printable, table } from '../../base/wording.js';
import { listPorts, NO_BOARD_FIX } from '../../transports/bridge/ports.js';
import { listAdapters } from '../../transports/kinds.js';
import { settingsOfRun, type CommandSpec } from '../command.js';
import { note, printAs } from '../output/io.js';

/** A failure is only a note here, so that the serial ports are still listed. */
function noAdapters(error: unknown): [] {
  if (!(error instanceof ScdError)) throw error;
  note(`No USB adapters are listed. ${error.message}`);
  return [];
}

export const command: CommandSpec = {
  name: 'ports',
  summary: 'list serial ports, likely Arduinos first, and USB adapters',
  details:
    "It opens none of them. A port's line begins with the value for --port. An adapter's line begins with the values for --usb and --transport.",
  examples: ['scd ports', 'scd ports --format json'],
  async run({ flags }) {
    const { format } = (await settingsOfRun(flags)).settings;
    const [ports, adapters] = [await listPorts(), await listAdapters().catch(noAdapters)];
    const lines = [
      ports.map(({ path, likely, usbId, description }) => [path, likely ? 'likely' : '', usbId ?? '', description]),
      adapters.map(({ address, transport, usbId, description }) => [address, transport, usbId, description]),
    ].flatMap((rows) => table(rows.map((row) => row.map(printable))));
    printAs(format, { ports, adapters }, lines);
    if (adapters.length === 0 && !ports.some(({ likely }) => likely))
      note(`No port looks like an Arduino. ${NO_BOARD_FIX}`);
  },
};
