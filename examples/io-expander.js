// A display on pins that scd has no driver for: here, the eight outputs of an I/O expander, such as a PCF8574.
import { openDisplay, transportOnPins } from 'scd';

// Put your expander's write here, such as `(byte) => i2c.sendByte(0x20, byte)`. This one prints the byte.
const writePort = async (byte) => console.log(byte.toString(2).padStart(8, '0'));

let port = 0xff;
const transport = transportOnPins({
  data: 0,
  clock: 1,
  load: 2,
  set: (pin, level) => writePort((port = (port & ~(1 << pin)) | (level << pin))),
});

const display = await openDisplay({ part: 'scdq', transport });
await display.write('I2C');
await display.close();
