// expect: undefined data-race
#include <pthread.h>
#include <unistd.h>
static int answer;
static void *reply(void *unused) { return answer = 7, NULL; }
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, reply, NULL);
  sleep(10);
  return answer;
}
