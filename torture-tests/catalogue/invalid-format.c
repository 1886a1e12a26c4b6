// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[32];
  size_t size = sizeof text;
  sprintf(text, "%d bytes", size); // <- here
  return text[0] != '3';
}
