// expect: exit 4
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
static sem_t never;
static pthread_t first;
static int seen, told;
static void count(void *unused) { seen += told; }
static void *on_semaphore(void *unused) { sem_wait(&never); return 0; }
static void *in_join(void *unused) { pthread_join(first, 0); return 0; }
static void *paused(void *unused) { pause(); return 0; }
static void *napping(void *unused) { for (;;) sleep(1); }
static void *guarded(void *routine) {
  pthread_cleanup_push(count, 0);
  (*(void *(**)(void *))routine)(0);
  pthread_cleanup_pop(0);
  return 0;
}
int main(void) {
  static void *(*routines[])(void *) = {on_semaphore, in_join, paused, napping};
  sem_init(&never, 0, 0);
  first = pthread_self();
  for (int i = 0; i < 4; i++) {
    pthread_t worker;
    void *result;
    pthread_create(&worker, 0, guarded, &routines[i]);
    told = 1;
    pthread_cancel(worker);
    pthread_join(worker, &result);
    assert(result == PTHREAD_CANCELED);
  }
  return seen;
}
