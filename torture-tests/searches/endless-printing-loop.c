// expect: diverges
// reference: too large, since its output is part of its state.
#include <stdio.h>
int main(void) {
  for (int i = 0; i < 10;) printf("%d\n", i);
}
