// expect: undefined unsorted-search
#include <stdlib.h>
static int compare(const void *key, const void *element) {
  return *(const int *)key - *(const int *)element;
}
int main(void) {
  int primes[] = {7, 2, 3, 5}, key = 7;
  return !bsearch(&key, primes, 4, sizeof *primes, compare); // <- here
}
