// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[16] = "ab";
  sprintf(text + 3, "%s!", text);
}
