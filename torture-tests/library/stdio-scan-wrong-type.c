// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  double value;
  return scanf("%f", &value) != EOF; // <- here
}
