// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[32];
  sprintf(text, "%1$d %d", 1, 2); // <- here
}
