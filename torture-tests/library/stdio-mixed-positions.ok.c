// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[32];
  sprintf(text, "%1$d %2$d", 1, 2);
}
