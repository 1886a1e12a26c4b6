// expect: deadlock
#include <pthread.h>
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *take(void *unused) { return pthread_mutex_lock(&lock), NULL; }
int main(void) {
  for (int i = 0; i < 2; i++) {
    pthread_t other;
    pthread_create(&other, NULL, take, NULL);
    pthread_join(other, NULL);
  }
}
