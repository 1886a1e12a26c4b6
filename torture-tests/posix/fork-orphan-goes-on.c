// expect: exit 4 stdout "first orphan 1"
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
  if (fork() == 0) {
    sleep(1);
    printf("orphan %d", (int)getppid());
    return 9;
  }
  printf("first ");
  return 4;
}
