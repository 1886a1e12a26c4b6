// expect: undefined data-race
#include <pthread.h>
#include <unistd.h>
static int ends[2], data;
static void *send(void *unused) {
  write(ends[1], "a", 1);
  data = 1;
  return 0;
}
int main(void) {
  pthread_t sender;
  pipe(ends);
  pthread_create(&sender, 0, send, 0);
  read(ends[0], &(char){0}, 1);
  int result = data;
  pthread_join(sender, 0);
  return result;
}
