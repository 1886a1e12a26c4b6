// flags: -std=c23
// expect: undefined invalid-library-argument
#include <stdlib.h>
int main(void) {
  free_sized(malloc(8), 4); // <- here
}
