// expect: exit 0
#include <stdlib.h>
#include <string.h>
typedef union {
  struct { unsigned char tag; union { int small; long large; struct { float x, y; } point; } as; } value;
  struct { unsigned char tag; union { char text[12]; unsigned words[3]; }; } string;
  unsigned char raw[24];
} cell;
static void set_point(cell *c) { c->value.tag = 2; c->value.as.point.x = 1; c->value.as.point.y = 2; }
static float sum(const float *x, const float *y) { return *x + *y; }
static void set_long(long *to) { *to = 7; }
static int exercise(cell *cells) {
  set_point(&cells[0]);
  if (cells[0].string.tag != 2 || sum(&cells[0].value.as.point.x, &cells[0].value.as.point.y) != 3) return 1;
  cells[1] = cells[0];
  if (cells[1].value.as.small != 0x3f800000) return 2;
  set_long(&cells[1].value.as.large);
  long *large = &cells[1].value.as.large;
  if (*large != 7) return 3;
  strcpy(cells[0].string.text, "eleven char");
  unsigned hash = 0, *words = cells[0].string.words;
  for (int i = 0; i < 3; i++) hash ^= cells[0].string.words[i], words[i] = i;
  cell swap = cells[0];
  cells[0] = cells[1];
  cells[1] = swap;
  words = cells[1].string.words;
  large = &cells[0].value.as.large;
  return hash == 0 || words[2] != 2 || *large != 7;
}
static cell lasting[2];
int main(void) {
  cell local[2], *heap = malloc(2 * sizeof *heap);
  int failed = exercise(local) || exercise(lasting) || exercise(heap);
  free(heap);
  return failed;
}
