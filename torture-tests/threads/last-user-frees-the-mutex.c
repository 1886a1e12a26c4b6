// expect: exit 0
#include <pthread.h>
#include <stdlib.h>
struct shared { pthread_mutex_t lock; int users; };
static void *leave(void *argument) {
  struct shared *it = argument;
  pthread_mutex_lock(&it->lock);
  int left = --it->users;
  pthread_mutex_unlock(&it->lock);
  if (left == 0) pthread_mutex_destroy(&it->lock), free(it);
  return NULL;
}
int main(void) {
  struct shared *it = malloc(sizeof *it);
  *it = (struct shared){PTHREAD_MUTEX_INITIALIZER, 2};
  pthread_t other;
  pthread_create(&other, NULL, leave, it);
  leave(it);
  pthread_join(other, NULL);
}
