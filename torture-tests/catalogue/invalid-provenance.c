// expect: undefined invalid-provenance
#include <stdint.h>
int main(void) {
  int object = 0;
  uintptr_t address = 0x1000;
  int *pointer = (int *)address;
  return *pointer; // <- here
}
