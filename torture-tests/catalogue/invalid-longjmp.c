// expect: undefined invalid-longjmp
#include <setjmp.h>
static jmp_buf recovery;
static void fail(void) {
  longjmp(recovery, 1); // <- here
}
static void prepare(void) {
  if (setjmp(recovery)) return;
}
int main(void) {
  prepare();
  fail();
}
