// All that the sketch needs from a board: a serial link, output pins, and perhaps a fast way to shift a word.
// The ATmega328P has its own version, for speed. Any other board gets the plain Arduino one.
#pragma once
#include <Arduino.h>

// At 500,000 baud an Uno has 320 cycles a byte, and the IDE optimises for size.
#ifndef ALWAYS_INLINE
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

const uint32_t BAUD_RATE = 500000;
const uint8_t DATA_PIN = 11;
const uint8_t CLOCK_PIN = 13;
const uint8_t DEFAULT_LOAD_PIN = 10;

// Makes a pin an output without a glitch to the other level.
inline void drivePin(uint8_t pin, bool high) {
  digitalWrite(pin, high ? HIGH : LOW);
  pinMode(pin, OUTPUT);
  digitalWrite(pin, high ? HIGH : LOW);
}

#if defined(__AVR_ATmega328P__) && !defined(SCD_PORTABLE)

// Arduino's Serial has a 64-byte buffer and takes too long a byte at this rate, so the UART is driven here.
// The host never overruns the ring. If noise does, the checksum catches it.
const uint16_t RING_BYTES = 1024, LINK_BUFFER_BYTES = RING_BYTES - 1;
uint8_t ring[RING_BYTES];
uint8_t *volatile ringHead = ring;
uint8_t *ringTail = ring;

ALWAYS_INLINE uint8_t *nextInRing(uint8_t *place) { return ++place == ring + RING_BYTES ? ring : place; }

ISR(USART_RX_vect) {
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

// The SPI hardware makes this pin an input, so a wiring that uses it is bit-banged.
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
inline bool blocksFastShift(uint8_t) { return false; }
inline bool fastShiftBegin(uint32_t) { return false; }
inline void fastShift(uint8_t) {}
inline void fastShiftEnd() {}

#endif
