// CRC-16/CCITT-FALSE. Over a packet with its own CRC, it gives 0.
#pragma once
#include "board.h"

const uint16_t CRC_START = 0xFFFF;

ALWAYS_INLINE uint16_t addToCrc(uint16_t crc, uint8_t value) {
  uint8_t x = (crc >> 8) ^ value;
  x ^= x >> 4;
  const uint8_t high = (uint8_t)crc ^ (uint8_t)(x << 4) ^ (x >> 3), low = (uint8_t)(x << 5) ^ x;
  return (uint16_t)high << 8 | low;
}
