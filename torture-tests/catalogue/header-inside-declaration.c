// flags: -pedantic-errors
// expect: undefined header-inside-declaration
int main(void) {
#include <stddef.h> // <- here
  size_t none = 0;
  return (int)none;
}
