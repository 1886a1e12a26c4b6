// expect: undefined uninitialized-read
#include <setjmp.h>
int main(void) {
  jmp_buf point;
  struct { int done, total; } progress = {0, 0};
  if (setjmp(point)) return progress.done; // <- here
  progress.done = 1;
  longjmp(point, 1);
}
