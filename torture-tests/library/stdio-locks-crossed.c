// expect: exit 0
// expect: deadlock
#include <pthread.h>
#include <stdio.h>
static void *complain(void *unused) {
  flockfile(stderr);
  fflush(stdout);
  funlockfile(stderr);
  return unused;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, complain, NULL);
  flockfile(stdout);
  fflush(stderr);
  funlockfile(stdout);
  return pthread_join(other, NULL);
}
