// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <threads.h>
static pthread_t worker;
static thread_local int mine = 3;
static void leave(int *result) { pthread_exit(result); }
static void *boxed(void *argument) {
  assert(pthread_equal(pthread_self(), worker) && mine++ == 3 && errno == 0 && fegetround() == FE_UPWARD);
  fesetround(FE_DOWNWARD);
  int *box = malloc(sizeof *box);
  *box = (intptr_t)argument + 1;
  leave(box);
  abort();
}
static int numbered(void *unused) { thrd_exit(-4); }
static void *silent(void *unused) {}
int main(void) {
  mine = 8, errno = EDOM;
  fesetround(FE_UPWARD);
  void *box;
  assert(pthread_create(&worker, NULL, boxed, (void *)41) == 0 && pthread_join(worker, &box) == 0);
  assert(*(int *)box == 42 && mine == 8 && fegetround() == FE_UPWARD);
  free(box);
  thrd_t other;
  int number;
  assert(thrd_create(&other, numbered, NULL) == thrd_success && !thrd_equal(other, thrd_current()));
  assert(thrd_join(other, &number) == thrd_success && number == -4);
  pthread_create(&worker, NULL, silent, NULL);
  pthread_join(worker, NULL);
}
