// expect: undefined overlapping-copy
#include <stdio.h>
int main(void) {
  char text[16] = "ab";
  sprintf(text + 2, "%s!", text); // <- here
}
