/**
 * A Pi on which code takes no time at all, so only explicit waits and the kernel's promises keep the timing.
 * `npm run test:kernel` checks the same transports on the real kernel and packages.
 */
export function simulatedPi(probe, { pi5 = false } = {}) {
  const KERNEL_CS_GAP_NS = 10_000;
  let time = 0;
  const host = {
    messages: 0,
    wait: (ns) => (time += ns),
    async openPin(bcm, level) {
      probe.pin(time, bcm, level);
      return { write: (next) => probe.pin(time, bcm, next), close: () => undefined };
    },
    async openSpi({ device, clockRate, withoutChipEnable }) {
      const enable = (level) => (withoutChipEnable && !pi5) || probe.pin(time, [8, 7][device], level);
      return {
        transfer(bytes) {
          if (bytes.length > 32) throw new Error('EMSGSIZE');
          host.messages++;
          bytes.forEach((byte, index) => {
            if (index > 0) time += KERNEL_CS_GAP_NS;
            enable(0);
            time = probe.spiByte(time, byte, clockRate, { data: 10, clock: 11 });
            enable(1);
          });
        },
        close: () => undefined,
      };
    },
  };
  return host;
}
