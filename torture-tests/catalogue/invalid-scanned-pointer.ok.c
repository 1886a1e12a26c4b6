// expect: exit 0
#include <stdio.h>
int main(void) {
  int object;
  void *pointer;
  char text[32] = "0x7ffc1000";
  sprintf(text, "%p", (void *)&object);
  sscanf(text, "%p", &pointer);
  return pointer != &object;
}
