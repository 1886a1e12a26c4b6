// expect: exit 0 stdout "a"
#include <stdio.h>
int main(void) {
  flockfile(stdout);
  putchar_unlocked('a');
  funlockfile(stdout);
}
