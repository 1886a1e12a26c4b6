// expect: exit 0
#include <stdio.h>

static int prepare(void) { return 0; }

int main(void) {
  char text[8];
  sprintf(text, "%d", prepare());
  return 0;
}
