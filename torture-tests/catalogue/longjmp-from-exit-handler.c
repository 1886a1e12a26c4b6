// expect: undefined longjmp-from-exit-handler
#include <setjmp.h>
#include <stdlib.h>
static jmp_buf retry;
static void finish(void) {
  longjmp(retry, 1); // <- here
}
int main(void) {
  if (setjmp(retry)) _Exit(1);
  atexit(finish);
  exit(0);
}
