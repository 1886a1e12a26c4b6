// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[8];
  sprintf(text, "%d%.*s", 1, 1, "a");
}
