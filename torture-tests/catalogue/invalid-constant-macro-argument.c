// flags: -pedantic-errors
// expect: undefined invalid-constant-macro-argument
#include <stdint.h>
int main(void) {
  return UINT8_C(256) == 0; // <- here
}
