// expect: exit 0
#include <assert.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
int main(void) {
  time_t start = time(NULL);
  while (time(NULL) == start) continue;
  clock_t begun = clock();
  while (clock() - begun < CLOCKS_PER_SEC / 10) continue;

  struct timespec before, pause = {1, 0};
  struct timeval after;
  assert(timespec_get(&before, TIME_UTC) == TIME_UTC);
  sleep(1);
  nanosleep(&pause, NULL);
  gettimeofday(&after, NULL);
  assert(after.tv_sec - before.tv_sec >= 2 && clock() < 2 * CLOCKS_PER_SEC);
}
