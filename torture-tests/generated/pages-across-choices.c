// reference: too large, its loops have too many orders of evaluation
// expect: exit 83
// expect: exit 84
// expect: exit 95
// expect: exit 101
// expect: exit 103
// expect: exit 114
// expect: exit 115
// expect: exit 121
// expect: exit 126
// Each execution changes other pages of one block, or has another block in its place.
#include <cexplore.h>
#include <stdlib.h>
#include <string.h>
enum { COUNT = 2100, STEP = 255 };
static void set(int **all, int count, int *value) { for (int i = 0; i < count; i += STEP) all[i] = value; }
static int sum(int **all) { int total = 0; for (int i = 0; i < COUNT; i += STEP) total += all[i] ? *all[i] : 7; return total; }
int main(void) {
  int **all = calloc(COUNT, sizeof *all), total = 0;
  for (int i = 1; i < 3; i++) {
    int *value = malloc(sizeof *value), k = cexplore_choose(0, 2);
    *value = i;
    if (k == 0) set(all, 600 * i, value);
    if (k == 1) memmove(all + STEP, all, 1500 * sizeof *all);
    if (k == 2) { free(all); all = calloc(COUNT, sizeof *all); all[2 * STEP] = value; }
    total += sum(all);
  }
  return total;
}
