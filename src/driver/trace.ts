import { VcdWriter } from '../formats/captures/index.js';
import type { Setup } from '../transports/kind.js';
import type { Transport } from '../transports/transport.js';
import { WaveformTransport } from '../transports/waveform-transport.js';

/** A transport that writes its waveform to a VCD file, for `--trace`. `intended` says that the words go to hardware. */
export function openTrace(setup: Setup, path: string, intended: boolean): Transport {
  const file = new VcdWriter(path, setup, intended);
  return new WaveformTransport(file, setup, () => file.close());
}

/** Wraps a transport, so that whatever it has sent is also sent to a trace. */
export function traced(transport: Transport, trace: Transport): Transport {
  return {
    send: (batches) => transport.send(batches).then(() => trace.send(batches)),
    reset: () => transport.reset().then(() => trace.reset()),
    hold: (...held) => transport.hold(...held).then(() => trace.hold(...held)),
    close: () => transport.close(),
    ...(transport.sense && { sense: transport.sense.bind(transport) }),
    ...(transport.observe && { observe: transport.observe.bind(transport) }),
  };
}
