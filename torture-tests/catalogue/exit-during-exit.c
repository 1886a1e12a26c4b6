// expect: undefined exit-during-exit
#include <stdlib.h>
static void finish(void) {
  exit(0); // <- here
}
int main(void) {
  atexit(finish);
  exit(1);
}
