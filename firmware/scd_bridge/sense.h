// Counts the changes of level on an input, such as a display's CLK I/O at 120 to 347 kHz.
#pragma once
#include <Arduino.h>

// Long enough to see hundreds of edges of the display's clock, but at most one edge of mains hum.
const uint16_t WATCH_MICROSECONDS = 3000;

struct Sensed {
  uint16_t edges, samples, microseconds;
};

#if defined(__AVR__) && !defined(__AVR_XMEGA__) && !defined(SCD_PORTABLE)

// digitalRead is too slow, and an AVR's counters each have one fixed pin. So a loop of known length samples the port,
// with no interrupt to stretch it. The host sends nothing meanwhile.
inline Sensed watchPin(uint8_t pin) {
  const uint8_t CYCLES_A_SAMPLE = 12;
  const uint16_t samples = F_CPU / 1000 * WATCH_MICROSECONDS / 1000 / CYCLES_A_SAMPLE;
  volatile uint8_t *const port = portInputRegister(digitalPinToPort(pin));
  const uint8_t mask = digitalPinToBitMask(pin);
  uint16_t edges = 0, left = samples;
  noInterrupts();
  uint8_t level = *port;
  asm volatile(
    "1: ld __tmp_reg__, %a[port]\n"
    "eor __tmp_reg__, %[level]\n"
    "and __tmp_reg__, %[mask]\n"
    "eor %[level], __tmp_reg__\n"
    "cp __zero_reg__, __tmp_reg__\n"  // Carries if the pin has changed.
    "adc %A[edges], __zero_reg__\n"
    "adc %B[edges], __zero_reg__\n"
    "sbiw %[left], 1\n"
    "brne 1b\n"
    : [edges] "+&r"(edges), [left] "+&w"(left), [level] "+&r"(level)
    : [port] "e"(port), [mask] "r"(mask));
  interrupts();
  return {edges, samples, WATCH_MICROSECONDS};
}

#else

inline Sensed watchPin(uint8_t pin) {
  const uint8_t SAMPLES_A_RUN = 64;  // micros() is slow, so it is read only after this many samples.
  Sensed sensed = {0, 0, 0};
  bool level = digitalRead(pin) == HIGH;
  const uint32_t start = micros();
  while (sensed.microseconds < WATCH_MICROSECONDS && sensed.samples < 0xFFFF - SAMPLES_A_RUN) {
    for (uint8_t i = 0; i < SAMPLES_A_RUN; i++) {
      const bool next = digitalRead(pin) == HIGH;
      sensed.edges += next != level;
      level = next;
    }
    sensed.samples += SAMPLES_A_RUN;
    sensed.microseconds = micros() - start;
  }
  return sensed;
}

#endif
