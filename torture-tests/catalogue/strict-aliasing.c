// expect: undefined strict-aliasing
#include <string.h>
int main(void) {
  float one = 1.0f;
  unsigned bits;
  bits = *(unsigned *)&one; // <- here
  return bits != 0x3f800000;
}
