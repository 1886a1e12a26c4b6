// expect: exit 0
#include <stdlib.h>
static int compare(const void *key, const void *element) {
  return *(const int *)key - *(const int *)element;
}
int main(void) {
  int primes[] = {2, 3, 5, 7}, key = 7;
  return !bsearch(&key, primes, 4, sizeof *primes, compare);
}
