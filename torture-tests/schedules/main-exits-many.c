// expect: exit 0
// reference: too large, its schedules make over 20,000 states
#include <pthread.h>
int done[12];
void *work(void *arg) {
  *(int *)arg = 1;
  return NULL;
}
int main(void) {
  pthread_t t;
  for (int i = 0; i < 12; i++) pthread_create(&t, NULL, work, &done[i]);
  pthread_exit(NULL);
}
