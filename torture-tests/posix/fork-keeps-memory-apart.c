// expect: exit 0 stdout "child 2\nparent 1 3\n"
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static int global = 1;
int main(void) {
  int *heap = malloc(sizeof *heap), status;
  *heap = 1;
  pid_t self = getpid(), child = fork();
  if (child == 0) {
    assert(getppid() == self && getpid() != self);
    printf("child %d\n", ++global);
    free(heap);
    exit(3);
  }
  assert(wait(&status) == child && WIFEXITED(status));
  assert(wait(0) == -1 && errno == ECHILD && kill(child, 0) == -1 && errno == ESRCH);
  printf("parent %d %d\n", global * *heap, WEXITSTATUS(status));
  free(heap);
}
