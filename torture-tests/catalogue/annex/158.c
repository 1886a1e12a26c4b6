// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[16];
  sprintf(text, "%hf", 1.0); // <- here
}
