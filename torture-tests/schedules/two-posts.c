// expect: undefined data-race
// Either post lets the reader through, and only one of them follows the write.
#include <pthread.h>
#include <semaphore.h>
sem_t ready;
int data;
void *writer(void *arg) {
  data = 1;
  sem_post(&ready);
  return arg;
}
void *idler(void *arg) {
  sem_post(&ready);
  return arg;
}
int main(void) {
  pthread_t a, b;
  sem_init(&ready, 0, 0);
  pthread_create(&a, NULL, writer, NULL);
  pthread_create(&b, NULL, idler, NULL);
  sem_wait(&ready);
  int seen = data;
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  return seen;
}
