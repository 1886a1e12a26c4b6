// flags: --allow trailing-array
// expect: undefined out-of-bounds
// expect: undefined out-of-subobject
// What is allowed at a site takes a pointer to the end of its block, and no further.
#include <cexplore.h>
#include <stdlib.h>
#include <string.h>
struct text { int length; char bytes[1]; };
struct two { char first[2], second[6]; };
static int at(struct text *text, int index) { return text->bytes[index]; }
static int length(const char *s) { return strlen(s); }
int main(void) {
  struct text *text = calloc(1, 12);
  struct two two = {"ab", "c"};
  int total = 0;
  for (int i = 0; i < 8; i++) { strcpy(text->bytes, "abcdefg" + i); total += at(text, i) + length(text->bytes); }
  int k = cexplore_choose(0, 2);
  return k == 1 ? at(text, 8) : k == 2 ? length(two.first) : total;
}
