// expect: abort
#define NDEBUG
#include <assert.h>
static int calls;
static void unchecked(void) { assert(++calls); }
#undef NDEBUG
#include <assert.h>
static_assert(sizeof(char) == 1, "");
int main(void) {
  unchecked();
  assert(++calls);
  if (calls != 1) return calls;
  assert(calls == 2); // <- here
}
