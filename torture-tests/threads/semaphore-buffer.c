// expect: exit 0 stdout "1 2 3 "
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
static sem_t vacant, filled;
static int slots[2];
static void *produce(void *unused) {
  for (int i = 0; i < 3; i++) sem_wait(&vacant), slots[i % 2] = i + 1, sem_post(&filled);
  return NULL;
}
int main(void) {
  pthread_t producer;
  sem_init(&vacant, 0, 2), sem_init(&filled, 0, 0);
  pthread_create(&producer, NULL, produce, NULL);
  for (int i = 0; i < 3; i++) sem_wait(&filled), printf("%d ", slots[i % 2]), sem_post(&vacant);
  assert(sem_trywait(&filled) == -1 && errno == EAGAIN);
  assert(sem_timedwait(&filled, &(struct timespec){0}) == -1 && errno == ETIMEDOUT);
  int value;
  assert(sem_getvalue(&vacant, &value) == 0 && value == 2);
  sem_destroy(&vacant), sem_destroy(&filled);
  pthread_join(producer, NULL);
}
