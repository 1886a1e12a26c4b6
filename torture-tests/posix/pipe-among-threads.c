// The pipe orders the store before the load, and the reader may get one byte or both.
// expect: exit 71
// expect: exit 72
#include <pthread.h>
#include <unistd.h>
static int ends[2], data;
static void *send(void *unused) {
  data = 70;
  write(ends[1], "a", 1), write(ends[1], "b", 1);
  close(ends[1]);
  return 0;
}
int main(void) {
  pthread_t sender;
  char bytes[2];
  pipe(ends);
  pthread_create(&sender, 0, send, 0);
  int result = read(ends[0], bytes, 2);
  result += data;
  while (read(ends[0], bytes, 2) > 0);
  pthread_join(sender, 0);
  return result;
}
