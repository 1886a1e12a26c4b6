// expect: exit 1
#include <pthread.h>
#include <unistd.h>
static int ends[2];
static void *listen(void *unused) { read(ends[0], &(char){0}, 1); return 0; }
int main(void) {
  pthread_t listener;
  void *result;
  pipe(ends);
  pthread_create(&listener, 0, listen, 0);
  pthread_cancel(listener);
  pthread_join(listener, &result);
  return result == PTHREAD_CANCELED;
}
