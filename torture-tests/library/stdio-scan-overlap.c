// expect: undefined overlapping-copy
#include <stdio.h>
int main(void) {
  char text[16] = "ab cd";
  sscanf(text, "%s", text); // <- here
}
