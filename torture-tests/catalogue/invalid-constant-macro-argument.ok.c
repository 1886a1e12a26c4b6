// flags: -pedantic-errors
// expect: exit 0
#include <stdint.h>
int main(void) {
  return UINT16_C(256) == 0;
}
