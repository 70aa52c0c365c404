// All that the sketch needs from a board: a serial link, output pins, and perhaps a fast way to shift a word.
// The chips of the Uno and the Mega have their own versions, for speed. Any other board gets plain Arduino calls.
#pragma once
#include <Arduino.h>

#if defined(ARDUINO_ARCH_ESP8266) || \
  (defined(ARDUINO_ARCH_ESP32) && !defined(CONFIG_IDF_TARGET_ESP32S2) && !defined(CONFIG_IDF_TARGET_ESP32S3))
#error "The bridge drives pins 10, 11 and 13, which on most ESP chips include pins of the flash. Use an ESP32-S2 or ESP32-S3, or a board from docs/bridge.md."
#endif

#if defined(ARDUINO_ARCH_RP2040) && !defined(ARDUINO_ARCH_MBED)
#define SCD_ARDUINO_PICO
#include <hardware/gpio.h>
#endif

#if defined(__AVR_ATmega328P__) && !defined(SCD_PORTABLE)
#define SCD_UNO
#define LINK_RX_vect USART_RX_vect
#elif defined(__AVR_ATmega2560__) && !defined(SCD_PORTABLE)
#define SCD_MEGA
#define LINK_RX_vect USART0_RX_vect
#endif

// At 500,000 baud an Uno has only 320 cycles for each byte. The IDE optimises for size, and would not inline by itself.
#ifndef ALWAYS_INLINE
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

const uint32_t BAUD_RATE = 500000;
const uint8_t DATA_PIN = 11;
const uint8_t CLOCK_PIN = 13;
const uint8_t DEFAULT_LOAD_PIN = 10;

// ---- Pin directions

// Turns an input into an output that starts at the given level. A low glitch on RST would blank the display.
inline void startOutput(uint8_t pin, bool high) {
#if defined(SCD_ARDUINO_PICO)
  // This core's pinMode(OUTPUT) may drive the pin low, so the SDK sets the direction. The mode must not stay
  // INPUT_PULLUP, in which digitalWrite imitates an open-drain output.
  pinMode(pin, INPUT);
  digitalWrite(pin, high ? HIGH : LOW);
  gpio_set_dir(pin, true);
#elif defined(ARDUINO_ARCH_RENESAS)
  // The Uno R4's pinMode(OUTPUT) makes this same call, but always with the level low.
  const uint32_t level = high ? IOPORT_CFG_PORT_OUTPUT_HIGH : IOPORT_CFG_PORT_OUTPUT_LOW;
  R_IOPORT_PinCfg(NULL, g_pin_cfg[pin].pin, IOPORT_CFG_PORT_DIRECTION_OUTPUT | level);
#else
  // An AVR keeps the level that was written first. Another core may drive the pin low until the next write.
  digitalWrite(pin, high ? HIGH : LOW);
  pinMode(pin, OUTPUT);
#endif
}

bool isOutput[NUM_DIGITAL_PINS];

// Sets a pin's level. Its direction is set only the first time, because on some cores that step glitches.
inline void drivePin(uint8_t pin, bool high) {
  if (!isOutput[pin]) startOutput(pin, high);
  isOutput[pin] = true;
  digitalWrite(pin, high ? HIGH : LOW);
}

inline void makeInput(uint8_t pin) {
  pinMode(pin, INPUT);
  isOutput[pin] = false;
}

// ---- The serial link, and LOAD

#if defined(SCD_UNO) || defined(SCD_MEGA)

// Arduino's Serial has a 64-byte buffer and takes too long a byte at this rate, so the UART is driven here.
// The host never sends more than the ring buffer holds. If line noise overruns it, the checksum catches that.
const uint16_t RING_BYTES = 1024, LINK_BUFFER_BYTES = RING_BYTES - 1;
uint8_t ring[RING_BYTES];
uint8_t *volatile ringHead = ring;
uint8_t *ringTail = ring;

ALWAYS_INLINE uint8_t *nextInRing(uint8_t *place) { return ++place == ring + RING_BYTES ? ring : place; }

ISR(LINK_RX_vect) {
  uint8_t *const head = ringHead;
  *head = UDR0;
  ringHead = nextInRing(head);
}

inline void linkBegin() {
  UCSR0A = _BV(U2X0);
  UBRR0 = F_CPU / 8 / BAUD_RATE - 1;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

// Waits for the next byte.
ALWAYS_INLINE uint8_t linkRead() {
  uint8_t *const tail = ringTail;
  for (const uint8_t *head = tail; head == tail;) {
    noInterrupts();
    head = ringHead;
    interrupts();
  }
  ringTail = nextInRing(tail);
  return *tail;
}

inline void linkWrite(uint8_t value) {
  while (!(UCSR0A & _BV(UDRE0))) {}
  UDR0 = value;
}

class OutputPin {
 public:
  explicit OutputPin(uint8_t pin) : port(portOutputRegister(digitalPinToPort(pin))), mask(digitalPinToBitMask(pin)) {}
  void low() const { *port &= ~mask; }
  void high() const { *port |= mask; }

 private:
  volatile uint8_t *const port;
  const uint8_t mask;
};

// delayMicroseconds(1) returns at once on an AVR.
inline void waitOneMicrosecond() { __builtin_avr_delay_cycles(F_CPU / 1000000); }

#else

const uint16_t LINK_BUFFER_BYTES = 63;

inline void linkBegin() { Serial.begin(BAUD_RATE); }

inline uint8_t linkRead() {
  while (!Serial.available()) yield();
  return Serial.read();
}

inline void linkWrite(uint8_t value) { Serial.write(value); }

class OutputPin {
 public:
  explicit OutputPin(uint8_t number) : pin(number) {}
  void low() const { digitalWrite(pin, LOW); }
  void high() const { digitalWrite(pin, HIGH); }

 private:
  const uint8_t pin;
};

inline void waitOneMicrosecond() { delayMicroseconds(2); }

#endif

// ---- Shifting a word out quickly. Where fastShiftBegin returns false, the sketch uses digitalWrite.

#if defined(SCD_UNO)

// The SPI hardware forces MISO to be an input, so a wiring that uses that pin is bit-banged.
inline bool blocksFastShift(uint8_t pin) { return pin == MISO; }

// Starts the SPI hardware at no more than clockHz. False if it cannot go that slowly.
inline bool fastShiftBegin(uint32_t clockHz) {
  uint8_t halvings = 2;  // F_CPU / 2 would break the display's timing.
  for (uint32_t rate = F_CPU / 4; rate > clockHz; rate /= 2) {
    if (++halvings > 7) return false;
  }
  DDRB |= _BV(DDB2);  // As an input, SS could switch the SPI hardware to slave.
  SPSR = halvings % 2 == 1 && halvings < 7 ? _BV(SPI2X) : 0;
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(DORD) | (halvings - 1) / 2;
  return true;
}

inline void fastShift(uint8_t value) {
  SPDR = value;
  while (!(SPSR & _BV(SPIF))) {}
}

inline void fastShiftEnd() {
  PORTB |= _BV(PORTB3);  // Takes DATA over at the level at which the SPI hardware idles.
  SPCR = 0;
  PORTB &= ~_BV(PORTB3);
}

#elif defined(SCD_MEGA)

// A Mega's SPI hardware is on pins 50 to 53. Pins 11 and 13 are bits of port B, which a cycle-counted loop drives.
uint8_t delayLoops;

inline bool blocksFastShift(uint8_t) { return false; }

// Picks a delay that keeps the clock at or under clockHz. False if the loop cannot go that slowly.
inline bool fastShiftBegin(uint32_t clockHz) {
  // A bit takes 13 + 6 * delayLoops cycles. That is 19, 37, 73 and so on, for the 16, 32, 64 that each rate needs.
  delayLoops = 1;
  for (uint32_t rate = F_CPU / 16; rate > clockHz; rate /= 2) {
    if (delayLoops > 126) return false;
    delayLoops = 2 * delayLoops + 2;
  }
  return true;
}

ALWAYS_INLINE void fastShift(uint8_t value) {
  uint8_t bitsLeft = 8;
  asm volatile(
    "1: sbrc %[value], 0\n"  // These four set DATA, in 5 cycles for either level.
    "sbi %[port], %[data]\n"
    "sbrs %[value], 0\n"
    "cbi %[port], %[data]\n"
    "mov __tmp_reg__, %[loops]\n"
    "2: dec __tmp_reg__\n"
    "brne 2b\n"
    "sbi %[port], %[clock]\n"
    "mov __tmp_reg__, %[loops]\n"
    "3: dec __tmp_reg__\n"
    "brne 3b\n"
    "cbi %[port], %[clock]\n"
    "lsr %[value]\n"
    "dec %[bitsLeft]\n"
    "brne 1b\n"
    : [value] "+&r"(value), [bitsLeft] "+&r"(bitsLeft)
    : [loops] "r"(delayLoops), [port] "I"(_SFR_IO_ADDR(PORTB)), [data] "I"(PORTB5), [clock] "I"(PORTB7)
    : "memory");
}

inline void fastShiftEnd() { PORTB &= ~_BV(PORTB5); }

#else

inline bool blocksFastShift(uint8_t) { return false; }
inline bool fastShiftBegin(uint32_t) { return false; }
inline void fastShift(uint8_t) {}
inline void fastShiftEnd() {}

#endif
