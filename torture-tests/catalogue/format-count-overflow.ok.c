// expect: exit 0
#include <limits.h>
#include <stdio.h>
int main(void) {
  int width = INT_MAX - 1;
  int length = snprintf(NULL, 0, "%*d\n", width, 7);
  return length != INT_MAX;
}
