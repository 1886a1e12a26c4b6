// expect: exit 0
#include <stdint.h>
int main(void) {
  int object = 0;
  uintptr_t address = (uintptr_t)&object;
  int *pointer = (int *)address;
  return *pointer;
}
