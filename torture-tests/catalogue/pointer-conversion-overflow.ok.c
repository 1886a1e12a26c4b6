// expect: exit 0
#include <stdint.h>
int main(void) {
  int object = 0;
  intptr_t handle = (intptr_t)&object;
  return handle == 0;
}
