// expect: exit 0
#include <setjmp.h>

int main(void) {
  jmp_buf point;
  if (setjmp(point)) return 1;
  return 0;
}
