// expect: exit 7
#include <stdatomic.h>
#include <threads.h>
#include <unistd.h>
static atomic_int answer;
static int reply(void *unused) {
  thrd_sleep(&(struct timespec){.tv_sec = 1}, NULL);
  answer = 7;
  for (;;) sleep(1);
}
int main(void) {
  thrd_t other;
  thrd_create(&other, reply, NULL);
  while (!answer) usleep(100), nanosleep(&(struct timespec){.tv_nsec = 5}, NULL);
  return answer;
}
