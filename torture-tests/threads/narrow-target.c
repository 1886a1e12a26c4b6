// flags: --target avr
// expect: exit 2
#include <pthread.h>
#include <stdatomic.h>
static pthread_mutex_t lock;
static atomic_int hits;
static void *count(void *unused) { return pthread_mutex_lock(&lock), hits++, pthread_mutex_unlock(&lock), NULL; }
int main(void) {
  pthread_t other;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_mutex_init(&lock, NULL);
  pthread_create(&other, &attributes, count, NULL);
  count(NULL);
  pthread_join(other, NULL);
  return atomic_load(&hits);
}
