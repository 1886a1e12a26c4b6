// expect: undefined non-scalar-assertion
#include <assert.h>
struct result { int ok; };
int main(void) {
  struct result parsed = {1};
  assert(parsed); // <- here
}
