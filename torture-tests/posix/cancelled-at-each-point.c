// A request may come before either point, or too late. While it is disabled it waits.
// expect: exit 0
// expect: exit 2
// expect: exit 3
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
static int stage;
static void *work(void *unused) {
  pthread_testcancel();
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, 0);
  stage = 1;
  pthread_testcancel();
  pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, 0);
  stage = 2;
  pthread_testcancel();
  stage = 3;
  return 0;
}
int main(void) {
  pthread_t worker;
  write(1, "", 0);
  pthread_create(&worker, 0, work, 0);
  pthread_cancel(worker);
  pthread_join(worker, 0);
  return stage;
}
