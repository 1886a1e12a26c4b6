// expect: undefined out-of-bounds
#include <stdio.h>
int main(void) {
  char text[8], word[2] = "ok";
  sprintf(text, "%s", word); // <- here
}
