// expect: undefined out-of-bounds
#include <stdio.h>
int main(void) {
  char text[8], code[3] = "EUR";
  sprintf(text, "%s", code); // <- here
}
