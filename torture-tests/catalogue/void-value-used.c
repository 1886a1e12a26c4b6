// expect: undefined void-value-used
#include <stdio.h>

static void prepare(void) {}

int main(void) {
  char text[8];
  sprintf(text, "%d", prepare()); // <- here
  return 0;
}
