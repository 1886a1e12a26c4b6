// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[8];
  sprintf(text, "%04s", "a"); // <- here
}
