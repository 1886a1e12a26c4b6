// expect: exit 44 stdout "second late first destructor "
#include <stdio.h>
#include <stdlib.h>
static void first(void) { printf("first "); }
static void late(void) { printf("late "); }
static void never(void) { printf("never "); }
static void second(void) {
  printf("second ");
  atexit(late);
}
__attribute__((destructor)) static void destructor(void) { printf("destructor "); }
int main(void) {
  atexit(first);
  atexit(second);
  at_quick_exit(never);
  exit(300);
}
