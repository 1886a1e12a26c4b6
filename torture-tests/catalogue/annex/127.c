// expect: undefined uninitialized-read
#include <setjmp.h>
int main(void) {
  jmp_buf recovery;
  int attempts = 0;
  if (setjmp(recovery)) return attempts != 1; // <- here
  attempts++;
  longjmp(recovery, 1);
}
