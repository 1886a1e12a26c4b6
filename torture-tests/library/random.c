// expect: exit 0
#include <assert.h>
#include <stdlib.h>
int main(void) {
  assert(rand() == 1804289383);
  assert(random() == 846930886);
  srand(42);
  assert(rand() == 71876166);
  srand(0);
  assert(rand() == 1804289383);
  unsigned seed = 1;
  assert(rand_r(&seed) == 476707713 && seed == 662824084);
  srand48(1);
  assert(lrand48() == 89400484);
}
