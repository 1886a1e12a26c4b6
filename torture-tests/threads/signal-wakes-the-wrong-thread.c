// expect: exit 0
// expect: deadlock
// Thread 1 sleeps before thread 2 exists, so waking the longest sleeper would always work.
#include <semaphore.h>
#include <threads.h>
static mtx_t lock;
static cnd_t changed;
static sem_t inside;
static int turn;
static int await(void *wanted) {
  mtx_lock(&lock);
  sem_post(&inside);
  while (turn != *(int *)wanted) cnd_wait(&changed, &lock);
  return mtx_unlock(&lock);
}
int main(void) {
  static int turns[] = {1, 2};
  thrd_t threads[2];
  mtx_init(&lock, mtx_plain), cnd_init(&changed), sem_init(&inside, 0, 0);
  for (int i = 0; i < 2; i++) thrd_create(&threads[i], await, &turns[i]), sem_wait(&inside);
  mtx_lock(&lock);
  turn = 1;
  cnd_signal(&changed);
  mtx_unlock(&lock);
  thrd_join(threads[0], NULL);
}
