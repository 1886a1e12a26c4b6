// expect: exit 0
#include <setjmp.h>
int main(void) {
  jmp_buf point;
  struct { int done, total; } progress = {0, 0};
  if (setjmp(point)) return progress.total;
  progress.done = 1;
  longjmp(point, 1);
}
