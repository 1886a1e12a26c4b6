// expect: undefined signed-overflow
// A summary only adds to the counter, but must see that the sum no longer fits.
#include <limits.h>
static int calls, last;
static int note(int id) { calls++; last = 0; return id; }
int main(void) {
  for (int round = 0; round < 2; round++) {
    calls = round ? INT_MAX - 1 : 0;
    last = note(0) + note(0);
  }
}
