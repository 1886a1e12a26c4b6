// To lock a mutex is no cancellation point.
// expect: deadlock
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *work(void *unused) { pthread_mutex_lock(&lock); return 0; }
int main(void) {
  pthread_t worker;
  pthread_mutex_lock(&lock);
  pthread_create(&worker, 0, work, 0);
  pthread_cancel(worker);
  pthread_join(worker, 0);
}
