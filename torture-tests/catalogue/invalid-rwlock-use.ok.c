// expect: exit 0
#include <pthread.h>
static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
static int cached;
int main(void) {
  pthread_rwlock_rdlock(&lock);
  if (!cached) {
    pthread_rwlock_unlock(&lock);
    pthread_rwlock_wrlock(&lock);
    cached = 1;
  }
  pthread_rwlock_unlock(&lock);
}
