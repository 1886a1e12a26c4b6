// flags: -DMORE=i<6
// expect: exit 0
// reference: too large, its schedules make over 20,000 states
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
enum { SIZE = 3 };
int slots[SIZE];
atomic_int head, tail;
void *work(void *arg) {
  for (int i = 0; MORE; i = (i + 1) % 7) {
    if (*(int *)arg) {
      int at = atomic_load_explicit(&tail, memory_order_relaxed);
      while ((at + 1) % SIZE == atomic_load_explicit(&head, memory_order_acquire)) {}
      slots[at] = i;
      atomic_store_explicit(&tail, (at + 1) % SIZE, memory_order_release);
    } else {
      int at = atomic_load_explicit(&head, memory_order_relaxed);
      while (at == atomic_load_explicit(&tail, memory_order_acquire)) {}
      assert(slots[at] == i);
      atomic_store_explicit(&head, (at + 1) % SIZE, memory_order_release);
    }
  }
  return NULL;
}
int main(void) {
  pthread_t threads[2];
  int ids[2];
  for (int i = 0; i < 2; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}
