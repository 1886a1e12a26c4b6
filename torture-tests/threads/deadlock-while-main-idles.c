// expect: deadlock
// expect: diverges
// Two threads wait for each other's mutex for ever, although main can still move.
#include <pthread.h>
#include <unistd.h>
static pthread_mutex_t m[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static void *work(void *arg) {
  int mine = arg != 0;
  pthread_mutex_lock(&m[mine]);
  pthread_mutex_lock(&m[!mine]);
  pthread_mutex_unlock(&m[!mine]);
  pthread_mutex_unlock(&m[mine]);
  return 0;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, m);
  for (;;) sleep(1);
}
