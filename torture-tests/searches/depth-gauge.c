// expect: exit 0 stdout "144 12 465\n"
// reference: too large, since the two calls conflict at every level.
#include <stdio.h>
static int depth, deepest, calls;
static int fib(int n) {
  calls = calls + 1;
  if (++depth > deepest) deepest = depth;
  int result = n < 2 ? n : fib(n - 1) + fib(n - 2);
  depth--;
  return result;
}
int main(void) {
  int result = fib(12);
  printf("%d %d %d\n", result, deepest, calls);
}
