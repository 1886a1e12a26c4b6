#include <pthread.h>
#include <stdio.h>
static int n;
static void *work(void *arg) {
  n++;
  puts("done");
  return arg;
}
int main(void) {
  pthread_t t, u;
  pthread_create(&t, 0, work, 0);
  pthread_create(&u, 0, work, 0);
  pthread_join(t, 0);
  pthread_join(u, 0);
  return n;
}
