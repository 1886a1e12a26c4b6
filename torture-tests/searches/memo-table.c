// expect: exit 0 stdout "832040\n"
// reference: too large, since the two calls conflict at every level.
#include <stdio.h>
static long memo[51];
static long fib(int n) {
  if (n < 2) return n;
  if (!memo[n]) memo[n] = fib(n - 1) + fib(n - 2);
  return memo[n];
}
int main(void) { printf("%ld\n", fib(30)); }
