// expect: exit 0
#include <assert.h>
#include <poll.h>
#include <sys/select.h>
#include <unistd.h>
int main(void) {
  int ends[2];
  pipe(ends);
  struct pollfd watched[] = {{ends[0], POLLIN}, {-1, POLLIN}, {ends[1], POLLOUT}, {99, POLLIN}};
  assert(poll(watched, 2, 10) == 0 && poll(watched, 4, -1) == 2 && watched[3].revents == POLLNVAL);
  if (fork() == 0) sleep(3), write(ends[1], "a", 1), sleep(1), _exit(0);
  close(ends[1]);
  assert(poll(watched, 1, 1000) == 0);
  fd_set set;
  struct timeval limit = {10};
  FD_ZERO(&set), FD_SET(ends[0], &set);
  assert(select(ends[0] + 1, &set, 0, 0, &limit) == 1 && FD_ISSET(ends[0], &set) && limit.tv_sec == 8);
  read(ends[0], &(char){0}, 1);
  assert(poll(watched, 1, -1) == 1 && watched[0].revents == POLLHUP);
}
