// expect: exit 0
#include <assert.h>
struct result { int ok; };
int main(void) {
  struct result parsed = {1};
  assert(parsed.ok);
}
