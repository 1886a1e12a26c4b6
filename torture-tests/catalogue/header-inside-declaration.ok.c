// flags: -pedantic-errors
// expect: exit 0
#include <stddef.h>
int main(void) {
  size_t none = 0;
  return (int)none;
}
