// expect: undefined signed-overflow
#include <limits.h>

int main(void) {
  long least = LONG_MIN, minus_one = -1;
  return least % minus_one; // <- here
}
