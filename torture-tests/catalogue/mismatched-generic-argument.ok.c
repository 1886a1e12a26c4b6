// expect: exit 0
#include <tgmath.h>
int main(void) {
  int exponent;
  frexp(8.0f, &exponent);
  return exponent != 4;
}
