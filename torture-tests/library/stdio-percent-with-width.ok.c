// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[32];
  sprintf(text, "%%");
}
