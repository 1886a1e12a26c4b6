// Bytes: a compressor with a window of earlier text, its inverse, and a checksum.
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#ifndef SCALE
#define SCALE 100
#endif
enum { SIZE = 20000, SLOTS = 1024 };
static uint32_t table[256];
static uint32_t checksum(const uint8_t *bytes, size_t size) {
  uint32_t sum = ~0u;
  while (size--) sum = table[(sum ^ *bytes++) & 255] ^ sum >> 8;
  return ~sum;
}
static size_t pack(uint8_t *out, const uint8_t *in, size_t size) {
  uint16_t latest[SLOTS] = {0};
  uint8_t *next = out;
  for (size_t at = 0; at < size;) {
    size_t length = 0, from = 0;
    if (at + 4 <= size) {
      uint32_t four;
      memcpy(&four, in + at, 4);
      uint16_t *slot = &latest[four * 2654435761u >> 22];
      from = *slot;
      *slot = (uint16_t)at;
      while (from < at && at + length < size && length < 127 && in[from + length] == in[at + length]) length++;
    }
    if (length < 4) *next++ = in[at++];
    else {
      *next++ = (uint8_t)(128 | length);
      *next++ = (uint8_t)from;
      *next++ = (uint8_t)(from >> 8);
      at += length;
    }
  }
  return (size_t)(next - out);
}
static void unpack(uint8_t *out, const uint8_t *in, const uint8_t *end) {
  for (uint8_t *next = out; in < end;)
    if (*in < 128) *next++ = *in++;
    else {
      const uint8_t *from = out + (in[1] | in[2] << 8);
      for (int length = *in & 127; length > 0; length--) *next++ = *from++;
      in += 3;
    }
}
int main(void) {
  static uint8_t text[SIZE], packed[SIZE], again[SIZE];
  unsigned seed = 5, check = 0;
  for (uint32_t i = 0; i < 256; i++) {
    table[i] = i;
    for (int bit = 0; bit < 8; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320u : 0);
  }
  for (int i = 0; i < SIZE; i++) text[i] = (uint8_t)"etao n"[((seed = seed * 1103515245u + 12345u) >> 16) % 6];
  for (int pass = 0; pass < SCALE / 2; pass++) {
    text[pass] ^= 1;
    size_t size = pack(packed, text, SIZE);
    unpack(again, packed, packed + size);
    check += checksum(again, SIZE) + (unsigned)size + (memcmp(text, again, SIZE) != 0);
  }
  printf("%u\n", check);
}
