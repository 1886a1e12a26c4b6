// expect: exit 0
#include <stdint.h>
int main(void) {
  int object;
  return (double)(uintptr_t)&object == 0;
}
