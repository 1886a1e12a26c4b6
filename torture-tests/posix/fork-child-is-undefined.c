// expect: undefined out-of-bounds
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
  int a[2], n = 2;
  if (fork() == 0) a[n] = 0; // <- here
  wait(0);
}
