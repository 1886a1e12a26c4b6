// expect: exit 0
#include <math.h>

int main(void) {
  double reading = 3;
  return isnan(reading);
}
