// Two glyphs as a sketch would keep them:  scd draw examples/invader.h --fps 3 --loop
const uint8_t invader[2][5] PROGMEM = {
  {0b01110, 0b10101, 0b11111, 0b01010, 0b10001}, // arms-down
  {0b01110, 0b10101, 0b11111, 0b10001, 0b01010}, // arms-up
};
