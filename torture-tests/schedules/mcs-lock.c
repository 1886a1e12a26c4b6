// expect: exit 3
#include <pthread.h>
#include <stdatomic.h>
struct node { struct node *_Atomic next; atomic_int waits; } nodes[3];
struct node *_Atomic tail;
int counter;
void *work(void *arg) {
  struct node *me = &nodes[*(int *)arg];
  atomic_store_explicit(&me->waits, 1, memory_order_relaxed);
  struct node *before = atomic_exchange_explicit(&tail, me, memory_order_acq_rel);
  if (before) {
    atomic_store_explicit(&before->next, me, memory_order_release);
    while (atomic_load_explicit(&me->waits, memory_order_acquire)) {}
  }
  counter++;
  struct node *after = me;
  if (atomic_compare_exchange_strong_explicit(&tail, &after, NULL, memory_order_release, memory_order_relaxed)) return NULL;
  while (!(after = atomic_load_explicit(&me->next, memory_order_acquire))) {}
  atomic_store_explicit(&after->waits, 0, memory_order_release);
  return NULL;
}
int main(void) {
  pthread_t threads[3];
  int ids[3];
  for (int i = 0; i < 3; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
  return counter;
}
