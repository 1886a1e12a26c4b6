// expect: abort stdout "1\n"
#include <stdio.h>
#define NDEBUG
#include <assert.h>
static int calls;
static void unchecked(void) { assert(++calls < 0); }
#undef NDEBUG
#include <assert.h>
static_assert(sizeof(char) == 1, "");
int main(void) {
  unchecked();
  assert(++calls);
  printf("%d\n", calls);
  assert(calls == 2); // <- here
}
