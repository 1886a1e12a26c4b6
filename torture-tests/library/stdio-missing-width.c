// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[32];
  sprintf(text, "%d %*d", 1); // <- here
}
