// expect: undefined data-race
// The wait need not take the post, so nothing orders the accesses.
#include <pthread.h>
#include <semaphore.h>
static sem_t done;
static int answer;
static void *look(void *unused) { return sem_wait(&done), answer ? NULL : &done; }
int main(void) {
  pthread_t other;
  sem_init(&done, 0, 1);
  pthread_create(&other, NULL, look, NULL);
  answer = 7;
  sem_post(&done);
  pthread_join(other, NULL);
}
