// expect: exit 0
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
struct header { size_t length; char flags; char text[]; };
struct row { int count; struct { short key; double value; } cells[]; };
static struct header *header_of(char *text) { return (struct header *)(text - offsetof(struct header, text)); }
static char *append(char *text, const char *more) {
  size_t length = text ? header_of(text)->length : 0;
  struct header *h = realloc(text ? header_of(text) : NULL, offsetof(struct header, text) + length + strlen(more) + 1);
  h->length = length + strlen(more);
  strcpy(h->text + length, more);
  return h->text;
}
int main(void) {
  struct row *row = malloc(sizeof *row + 3 * sizeof *row->cells), *copy = malloc(sizeof *row + 3 * sizeof *row->cells);
  for (row->count = 0; row->count < 3; row->count++) row->cells[row->count].value = row->count;
  *copy = *row;
  memcpy(copy->cells, row->cells, 3 * sizeof *row->cells);
  int failed = copy->cells[copy->count - 1].value != 2;
  free(row);
  free(copy);
  struct header *h = malloc(sizeof *h + 6);
  h->length = 0;
  strcpy((char *)(h + 1), "after");
  failed |= strlen((char *)&h[1]) != 5;
  free(h);
  return failed;
}
