// expect: exit 0 stdout "46368 150049\n"
// reference: too large, it is made to explode unless orders are reduced
// Both calls add to one counter, which gives the same sum in either order.
#include <stdio.h>
static long calls;
static int fib(int n) {
  calls++;
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}
int main(void) {
  int result = fib(24);
  printf("%d %ld\n", result, calls);
}
