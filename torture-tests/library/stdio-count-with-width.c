// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[32];
  int count;
  sprintf(text, "a%4n", &count); // <- here
}
