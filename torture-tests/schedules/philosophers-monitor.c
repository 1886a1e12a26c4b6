// expect: diverges
// reference: too large, its schedules make over 20,000 states
#include <pthread.h>
#include <unistd.h>
enum { N = 4 };
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
int eating[N];
void *dine(void *arg) {
  int me = *(int *)arg;
  for (;;) {
    pthread_mutex_lock(&lock);
    while (eating[(me + 1) % N] || eating[(me + N - 1) % N]) pthread_cond_wait(&changed, &lock);
    eating[me] = 1;
    pthread_mutex_unlock(&lock);
    sleep(1);
    pthread_mutex_lock(&lock);
    eating[me] = 0;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
  }
}
int main(void) {
  pthread_t threads[N];
  int ids[N];
  for (int i = 0; i < N; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, dine, &ids[i]);
  }
  for (int i = 0; i < N; i++) pthread_join(threads[i], NULL);
}
