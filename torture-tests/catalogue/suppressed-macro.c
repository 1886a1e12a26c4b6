// expect: undefined suppressed-macro
#include <setjmp.h>

int main(void) {
  jmp_buf point;
  if ((setjmp)(point)) return 1; // <- here
  return 0;
}
