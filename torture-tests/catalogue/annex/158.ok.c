// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[16];
  sprintf(text, "%f", 1.0);
}
