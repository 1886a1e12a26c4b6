// flags: -fwrapv
// expect: exit 0
#include <limits.h>

int main(void) {
  int most = INT_MAX, minus_one = -1;
  return most + 1 != INT_MIN || minus_one << 4 != -16;
}
