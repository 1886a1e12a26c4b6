// expect: exit 0
#include <string.h>
int main(void) {
  float one = 1.0f;
  unsigned bits;
  memcpy(&bits, &one, sizeof bits);
  return bits != 0x3f800000;
}
