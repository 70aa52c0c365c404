// The one function of the Pico's SDK that the sketch calls.
#pragma once
#include <Arduino.h>

inline void gpio_set_dir(unsigned pin, bool isOutput) { setPinState(pin, isOutput, pinStates[pin].latch); }
