// expect: exit 0
#include <setjmp.h>
#include <stdlib.h>
static jmp_buf retry;
static void finish(void) {
  if (setjmp(retry)) return;
  longjmp(retry, 1);
}
int main(void) {
  if (setjmp(retry)) _Exit(1);
  atexit(finish);
  exit(0);
}
