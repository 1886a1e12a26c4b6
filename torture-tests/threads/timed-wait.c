// expect: exit 0 stdout "spurious"
// expect: exit 0 stdout "5 s later"
#include <stdio.h>
#include <threads.h>
int main(void) {
  mtx_t lock;
  cnd_t never;
  struct timespec start, deadline, end;
  mtx_init(&lock, mtx_plain), cnd_init(&never);
  timespec_get(&start, TIME_UTC);
  deadline = start, deadline.tv_sec += 5;
  mtx_lock(&lock);
  int result = cnd_timedwait(&never, &lock, &deadline);
  timespec_get(&end, TIME_UTC);
  if (result == thrd_timedout) printf("%d s later", (int)(end.tv_sec - start.tv_sec));
  else printf("spurious");
  return mtx_unlock(&lock);
}
