// expect: undefined invalid-provenance
#include <stdint.h>
int main(void) {
  char *registers = (char *)0x1000;
  return (uintptr_t)(registers + 4) != 0x1004; // <- here
}
