// expect: invalid
#include <stdint.h>
int main(void) {
  int object;
  return (double)&object == 0; // <- here
}
