// expect: exit 0
#include <assert.h>
#include <string.h>

struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { int sides; char code[4]; }; unsigned : 3, bits : 4; };

static const struct point unit = {1, 2};
static struct point copied = unit, literal = (struct point){3, 4};
static struct { int count; short items[]; } flexible = {2, {7, 8}};
static int ranges[] = {[0 ... 3] = 1, [2] = 5, 6, [7] = 9};
static int *inside = &ranges[1] + 2;
static char letter = "abc"[1];
static int calls;

static int next(void) { return ++calls; }

int main(void) {
  struct shape elided = {"tri", 1, 2, 3, 4, 3, 9};
  assert(elided.corners[1].y == 4 && elided.sides == 3 && elided.bits == 9);

  struct shape designated = {.corners[0].y = 1, 2, 3, .code = "ab", .name = {"abcd"}, .name[1] = 'x'};
  assert(designated.corners[1].x == 2 && designated.code[3] == 0 && memcmp(designated.name, "axcd", 4) == 0);

  struct shape overridden = {.corners = {{1, 2}, {3, 4}}, .corners[0] = {.y = 7}, .sides = -1, .code[1] = 5};
  assert(overridden.corners[0].x == 0 && overridden.corners[1].x == 3 && overridden.code[0] == 0);

  struct point values[] = {unit, 5, 6, [3] = copied};
  assert(sizeof values == 4 * sizeof unit && values[1].y == 6 && values[2].x == 0 && values[3].y == 2);

  int once[4] = {[0 ... 3] = next()};
  assert(calls == 1 && once[3] == 1);

  assert(sizeof ranges == 8 * sizeof(int) && *inside == 6 && ranges[4] == 0 && letter == 'b');
  assert(literal.y == 4 && flexible.items[1] == 8);
}
