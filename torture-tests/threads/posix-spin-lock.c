// expect: exit 2
#include <pthread.h>
static pthread_spinlock_t lock;
static int hits;
static void *count(void *unused) {
  while (pthread_spin_trylock(&lock)) {}
  hits++;
  return pthread_spin_unlock(&lock), NULL;
}
int main(void) {
  pthread_t other;
  pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE);
  pthread_create(&other, NULL, count, NULL);
  pthread_spin_lock(&lock);
  hits++;
  pthread_spin_unlock(&lock);
  pthread_join(other, NULL);
  pthread_spin_destroy(&lock);
  return hits;
}
