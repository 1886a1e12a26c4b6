// flags: --model tso --allow data-race --without persistent-sets
// expect: exit 1
#include <pthread.h>
#include <setjmp.h>
static void *idle(void *arg) { return arg; }
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, idle, 0);
  int unchanged = 0, *p = &unchanged;
  *p = 1;
  jmp_buf back;
  if (!setjmp(back)) {
    __sync_synchronize();
    longjmp(back, 1);
  }
  return unchanged;
}
