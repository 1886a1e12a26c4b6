// expect: exit 0
#include <setjmp.h>
int main(void) {
  jmp_buf recovery;
  volatile int attempts = 0;
  if (setjmp(recovery)) return attempts != 1;
  attempts++;
  longjmp(recovery, 1);
}
