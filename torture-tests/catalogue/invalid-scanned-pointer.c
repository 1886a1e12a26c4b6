// expect: undefined invalid-scanned-pointer
#include <stdio.h>
int main(void) {
  int object;
  void *pointer;
  char text[32] = "0x7ffc1000";
  sscanf(text, "%p", &pointer); // <- here
  return pointer != &object;
}
