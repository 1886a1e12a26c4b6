// expect: exit 0
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
struct header { size_t length; char text[]; };
static size_t length_of(const char *text) { return ((const struct header *)(text - offsetof(struct header, text)))->length; }
int main(void) {
  struct header *h = malloc(sizeof *h + 3);
  h->length = 2;
  strcpy(h->text, "ab");
  int failed = length_of((char *)h->text) != 2;
  free(h);
  return failed;
}
