// expect: abort
// The second reading is a millisecond in, so the sum is no valid time.
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <time.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t c = PTHREAD_COND_INITIALIZER;
int main(void) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += 999500000;
  pthread_mutex_lock(&m);
  assert(pthread_cond_timedwait(&c, &m, &until) != EINVAL);
}
