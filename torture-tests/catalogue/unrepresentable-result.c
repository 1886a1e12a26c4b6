// expect: undefined unrepresentable-result
#include <limits.h>
#include <stdlib.h>
int main(void) {
  int hash = INT_MIN;
  long long bucket = abs(hash) % 16; // <- here
  return bucket != 0;
}
