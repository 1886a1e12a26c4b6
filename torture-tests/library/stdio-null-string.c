// expect: undefined invalid-library-argument
#include <stdio.h>
int main(void) {
  char text[8], *name = NULL;
  sprintf(text, "%s", name); // <- here
}
