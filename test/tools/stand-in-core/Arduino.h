// A stand-in for the Arduino cores that the tests cannot run, so that the sketch compiles for this computer.
// Serial reads standard input, and the program ends with it. Each change of a pin prints "<ns> <pin> <level>".
//
// On all of these cores pinMode(OUTPUT) drives the pin low, whatever was written to it before.
//   ARDUINO_ARCH_RP2040    as arduino-pico's wiring_digital.cpp, in the versions whose pinMode calls gpio_init
//   ARDUINO_ARCH_RENESAS   as the Uno R4's digital.cpp
//   neither                a core that offers nothing but pinMode and digitalWrite
#pragma once
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NUM_DIGITAL_PINS 30
#define highByte(value) ((uint8_t)((value) >> 8))
#define lowByte(value) ((uint8_t)(value))

enum PinStatus { LOW, HIGH };
enum PinMode { INPUT, OUTPUT, INPUT_PULLUP };
const uint8_t A0 = 26, A1 = 27, A2 = 28, A3 = 29;

static unsigned long long nanoseconds;
static struct { bool isOutput, latch; PinMode mode; } pinStates[NUM_DIGITAL_PINS];

// A pin that is not an output is pulled up.
inline void setPinState(uint8_t pin, bool isOutput, bool latch) {
  const bool before = !pinStates[pin].isOutput || pinStates[pin].latch, after = !isOutput || latch;
  pinStates[pin].isOutput = isOutput;
  pinStates[pin].latch = latch;
  nanoseconds += 60;
  if (after != before) printf("%llu %d %d\n", nanoseconds, pin, after);
}

inline void pinMode(uint8_t pin, PinMode mode) {
  pinStates[pin].mode = mode;
  setPinState(pin, mode == OUTPUT, false);
}

inline void digitalWrite(uint8_t pin, PinStatus level) {
#ifdef ARDUINO_ARCH_RP2040
  // This core makes an open-drain output of a pin whose mode is INPUT_PULLUP. The display's pins must not be one.
  if (pinStates[pin].mode == INPUT_PULLUP) abort();
#endif
  setPinState(pin, pinStates[pin].isOutput, level);
}

inline PinStatus digitalRead(uint8_t) { return LOW; }
inline void delayMicroseconds(unsigned count) { nanoseconds += count * 1000ULL; }
inline uint32_t micros() { return (nanoseconds += 100000) / 1000; }
inline void yield() {}

static struct {
  void begin(uint32_t) {}
  bool available() { return true; }
  void write(uint8_t) {}
  int read() {
    nanoseconds += 20000;
    const int byte = getchar();
    if (byte == EOF) exit(0);
    return byte;
  }
} Serial;

#ifdef ARDUINO_ARCH_RENESAS
enum { IOPORT_CFG_PORT_OUTPUT_LOW = 0, IOPORT_CFG_PORT_OUTPUT_HIGH = 1, IOPORT_CFG_PORT_DIRECTION_OUTPUT = 4 };
struct PinMuxCfg_t { uint16_t pin; };
// The chip's own numbers for its pins differ from the board's.
struct PinTable { PinMuxCfg_t operator[](uint8_t pin) { return {(uint16_t)(0x100 + pin)}; } } g_pin_cfg;
inline void R_IOPORT_PinCfg(void *, uint16_t pin, uint32_t config) { setPinState(pin - 0x100, config & 4, config & 1); }
#endif

void setup();
void loop();
int main() {
  setup();
  for (;;) loop();
}
