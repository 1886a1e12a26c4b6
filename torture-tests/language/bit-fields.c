// expect: exit 0
#include <assert.h>

enum colour { RED, BLUE = 3 };
struct fields { unsigned small : 3; unsigned full : 32; unsigned long long wide : 40; long narrow : 5; enum colour hue : 2; };

int main(void) {
  struct fields f = {1, 1, 0xffffffffff, -1, BLUE};
  assert(f.small - 2 < 0 && f.full - 2 > 0 && (unsigned)f.small - 2 > 0);
  assert((f.small = 9) == 1 && (f.small = 1) - 2 < 0 && (0, f.small) - 2 < 0);
  assert(f.wide + 1 == 0 && f.wide + 1ull == 0x10000000000 && f.wide << 39 == 0x8000000000);
  assert(sizeof(+f.narrow) == sizeof(int) && f.hue - 4 < 0);
  f.small /= -1;
  assert(f.small == 7);
}
