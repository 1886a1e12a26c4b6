// The parked parents differ, although their children come to one state.
// expect: exit 1 stdout "cp"
// expect: exit 1 stdout "pc"
// expect: exit 2 stdout "cp"
// expect: exit 2 stdout "pc"
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static int last;
static int set(int value) { return last = value, 0; }
static int spawn(void) {
  if (fork() == 0) last = 0, set(0) + set(0), write(1, "c", 1), _exit(0);
  return 0;
}
static int say(void) { return write(1, "p", 1); }
int main(void) {
  set(1) + set(2);
  spawn() + say();
  return last;
}
