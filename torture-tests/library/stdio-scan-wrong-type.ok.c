// expect: exit 0
#include <stdio.h>
int main(void) {
  double value;
  return scanf("%lf", &value) != EOF;
}
