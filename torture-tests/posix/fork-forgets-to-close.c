// The child holds the writing end itself, so it never sees the end of the pipe.
// expect: deadlock
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void) {
  int ends[2];
  char byte;
  pipe(ends);
  if (fork() == 0) _exit(read(ends[0], &byte, 1));
  close(ends[1]);
  wait(0);
}
