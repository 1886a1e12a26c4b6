// flags: -pedantic-errors
// expect: undefined invalid-setjmp-context
#include <setjmp.h>

int main(void) {
  jmp_buf point;
  if (setjmp(point) + 1 == 2) return 1; // <- here
  return 0;
}
