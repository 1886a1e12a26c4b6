// expect: undefined non-floating-argument
#include <math.h>

int main(void) {
  int reading = 3;
  return isnan(reading); // <- here
}
