// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[8];
  sprintf(text, "%4s", "a");
}
