// The answer to "describe": the kind of board, then the numbers of its pins A0, A1 and so on.
#pragma once
#include <Arduino.h>

enum BoardKind { BOARD_OTHER, BOARD_UNO, BOARD_MEGA, BOARD_LEONARDO, BOARD_PICO };

const uint8_t DESCRIPTION[] = {
#if defined(__AVR_ATmega328P__)
  BOARD_UNO,
#elif defined(__AVR_ATmega2560__) || defined(__AVR_ATmega1280__)
  BOARD_MEGA,
#elif defined(__AVR_ATmega32U4__)
  BOARD_LEONARDO,
#elif defined(ARDUINO_ARCH_RP2040)
  BOARD_PICO,
#else
  BOARD_OTHER,
#endif

// Each analog pin is listed, because some boards do not number them consecutively. If the core has no such macros, the
// list is empty, and scd asks its user for the pin's number.
#if defined(PIN_A3)
  PIN_A0, PIN_A1, PIN_A2, PIN_A3,
#elif defined(ARDUINO_ARCH_RP2040)
  A0, A1, A2, A3,
#endif
#if defined(PIN_A3) && defined(PIN_A5)
  PIN_A4, PIN_A5,
#if defined(PIN_A7)
  PIN_A6, PIN_A7,
#if defined(PIN_A15)
  PIN_A8, PIN_A9, PIN_A10, PIN_A11, PIN_A12, PIN_A13, PIN_A14, PIN_A15,
#endif
#endif
#endif
};
