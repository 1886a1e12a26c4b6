// expect: undefined format-count-overflow
#include <limits.h>
#include <stdio.h>
int main(void) {
  int width = INT_MAX;
  int length = snprintf(NULL, 0, "%*d\n", width, 7); // <- here
  return length != INT_MAX;
}
