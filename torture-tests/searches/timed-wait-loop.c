// flags: --max-states 5000
// expect: exit 0
// reference: too large, since its clock never comes back to a time.
// The usual loop around a timed wait, which reads the clock each time.
#include <pthread.h>
#include <time.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t c = PTHREAD_COND_INITIALIZER;
static int done;
static void *finish(void *arg) { pthread_mutex_lock(&m); done = 1; pthread_cond_signal(&c); pthread_mutex_unlock(&m); return arg; }
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, finish, 0);
  pthread_mutex_lock(&m);
  while (!done) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec++;
    pthread_cond_timedwait(&c, &m, &until);
  }
  pthread_mutex_unlock(&m);
  pthread_join(t, 0);
}
