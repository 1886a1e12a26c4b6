// expect: exit 0
#include <setjmp.h>
static jmp_buf recovery;
static void fail(void) {
  longjmp(recovery, 1);
}
static void prepare(void) {
  if (setjmp(recovery)) return;
  fail();
}
int main(void) {
  prepare();
}
