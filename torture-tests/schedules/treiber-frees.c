// expect: undefined
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
struct node { struct node *next; };
struct node *_Atomic top;
void *work(void *arg) {
  struct node *node = malloc(sizeof *node);
  node->next = atomic_load(&top);
  while (!atomic_compare_exchange_weak(&top, &node->next, node)) {}
  node = atomic_load(&top);
  while (!atomic_compare_exchange_weak(&top, &node, node->next)) {}
  free(node);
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
