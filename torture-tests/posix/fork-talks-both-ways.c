// More than a pipe holds goes down, and a sum comes back.
// expect: exit 0 stdout "70000\n"
// reference: too large, for the bytes that it moves
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static char bytes[70000];
int main(void) {
  int down[2], up[2];
  long sum = 0;
  pipe(down), pipe(up);
  if (fork() == 0) {
    close(down[1]);
    for (long n; (n = read(down[0], bytes, 30000)) > 0;) sum += n;
    dup2(up[1], 1);
    printf("%ld\n", sum);
    exit(0);
  }
  close(up[1]);
  assert(write(down[1], bytes, sizeof bytes) == sizeof bytes);
  close(down[1]);
  wait(0);
  fputs(fgets(bytes, 20, fdopen(up[0], "r")), stdout);
}
