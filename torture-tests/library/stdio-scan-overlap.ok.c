// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[16] = "ab cd";
  sscanf(text, "%s", text + 6);
}
