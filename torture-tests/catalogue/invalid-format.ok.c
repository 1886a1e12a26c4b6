// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[32];
  size_t size = sizeof text;
  sprintf(text, "%zu bytes", size);
  return text[0] != '3';
}
