// expect: exit 0
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t filled = PTHREAD_COND_INITIALIZER;
static int is_filled;
static void leave(void *unused) { pthread_mutex_unlock(&lock); }
static void *take(void *unused) {
  pthread_mutex_lock(&lock);
  pthread_cleanup_push(leave, 0);
  while (!is_filled) pthread_cond_wait(&filled, &lock);
  pthread_cond_signal(&filled);
  pthread_cleanup_pop(1);
  return 0;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, take, 0);
  pthread_create(&b, 0, take, 0);
  pthread_mutex_lock(&lock);
  is_filled = 1;
  pthread_cond_signal(&filled);
  pthread_cancel(a);
  pthread_mutex_unlock(&lock);
  pthread_join(a, 0);
  pthread_join(b, 0);
}
