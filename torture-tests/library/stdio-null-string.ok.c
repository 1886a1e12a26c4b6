// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[8], *name = "";
  sprintf(text, "%s", name);
}
