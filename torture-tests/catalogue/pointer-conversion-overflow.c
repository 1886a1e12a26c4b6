// expect: undefined pointer-conversion-overflow
#include <stdint.h>
int main(void) {
  int object = 0;
  int handle = (int)&object; // <- here
  return handle == 0;
}
