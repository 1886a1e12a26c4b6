// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[8], code[3] = "EUR";
  sprintf(text, "%.3s", code);
}
