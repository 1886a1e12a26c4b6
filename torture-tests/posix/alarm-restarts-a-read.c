// expect: exit 120
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static int ends[2];
static void feed(int signal) { write(ends[1], "x", 1); }
int main(void) {
  char byte;
  pipe(ends);
  signal(SIGALRM, feed);
  alarm(1);
  return read(ends[0], &byte, 1) == 1 ? byte : 0;
}
