// expect: exit 0 stdout "8\n"
// reference: too large, its schedules make over 20,000 states
#include <pthread.h>
#include <stdio.h>
enum { N = 5 };
pthread_barrier_t barrier;
int cells[N] = {1, 1, 1, 1, 1};
void *work(void *arg) {
  int id = *(int *)arg;
  for (int round = 0; round < 3; round++) {
    int left = cells[(id + 1) % N];
    pthread_barrier_wait(&barrier);
    cells[id] += left;
    pthread_barrier_wait(&barrier);
  }
  return NULL;
}
int main(void) {
  pthread_t t[N];
  int ids[N];
  pthread_barrier_init(&barrier, NULL, N);
  for (int i = 0; i < N; i++) {
    ids[i] = i;
    pthread_create(&t[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < N; i++) pthread_join(t[i], NULL);
  printf("%d\n", cells[0]);
}
