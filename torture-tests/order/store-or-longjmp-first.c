// expect: exit 0
// expect: exit 1
#include <setjmp.h>
jmp_buf back;
int jump(void) { longjmp(back, 1); }
int main(void) {
  volatile int stored = 0;
  if (!setjmp(back)) return (stored = 1) + jump();
  return stored;
}
