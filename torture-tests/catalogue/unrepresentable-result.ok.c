// expect: exit 0
#include <limits.h>
#include <stdlib.h>
int main(void) {
  int hash = INT_MIN;
  long long bucket = llabs(hash) % 16;
  return bucket != 0;
}
