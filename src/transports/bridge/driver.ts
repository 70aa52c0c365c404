import { retryWhileBusy, type WaitOptions } from '../busy.js';
import type { KindDriver } from '../kind.js';
import { pinRoles } from '../pins.js';
import { Bridge } from './bridge.js';
import { Channel } from './channel.js';
import type { BridgeHost } from './host.js';
import { identify, labelOn, placePins, sensePinOn, voltageNote, type BridgeInfo } from './identity.js';
import { loadSerialport, locatePort } from './ports.js';
import { openWire, type Wire } from './wire.js';

/** Opens a port, asks the bridge about itself, and closes the port again. No pin moves. */
export async function readBridgeInfo(port: string, options: WaitOptions = {}): Promise<BridgeInfo> {
  const wire = await retryWhileBusy(() => openWire(port), options);
  try {
    const { info } = await identify(new Channel(wire), options.signal);
    return info;
  } finally {
    await wire.close();
  }
}

const describePort = (port: string): string =>
  process.platform === 'win32' ? `Windows checks ${port} only when it is opened` : `this user may open ${port}`;

const describeFirmware = ({ firmware, protocol, board }: BridgeInfo): string =>
  `version ${firmware}, protocol ${protocol}${board === null ? '' : `, for the ${board}`}`;

export const driver: KindDriver<BridgeHost> = {
  locate: ({ host }) => locatePort(host.settings.port),

  open(setup, options) {
    let located = options.location?.address;
    const open = async (): Promise<Wire> => {
      const port = located;
      located = undefined;
      if (port !== undefined) return retryWhileBusy(() => openWire(port), options);
      // This is a reconnection. The port is looked up again, because a board that was unplugged may come back under
      // another name. There is no waiting here, because a long run retries by itself.
      const { address } = await locatePort(setup.host.settings.port);
      return openWire(address);
    };
    return Bridge.open(setup, open, options);
  },

  async examine(list, setup, context) {
    const loaded = await list.passes('serialport', 'loads', loadSerialport);
    const locate = async (): Promise<string> => (await locatePort(setup.host.settings.port)).address;
    const port = await list.run('port', locate, describePort);
    if (!loaded || port === undefined || context.held) return;
    const info = await list.run('firmware', () => context.locked(() => readBridgeInfo(port)), describeFirmware);
    if (!info) return;
    await list.run('pins', () => {
      const pins = pinRoles(placePins(setup, info)).map(([role, pin]) => `${role} on ${labelOn(info, pin)}`);
      return [pins.join(', '), voltageNote(info)].filter(Boolean).join('. ');
    });
    // This is only a warning, because every command but `ping` works without the sense pin.
    if (setup.sense !== undefined)
      await list.passes('sense', 'the firmware can watch the pin', () => sensePinOn(info, setup), 'warning');
  },

  async survey(list) {
    await list.passes('serialport', 'loads', loadSerialport, 'warning');
  },
};
