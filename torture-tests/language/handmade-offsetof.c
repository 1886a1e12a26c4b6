// expect: exit 0
#include <stddef.h>
#define OFFSET(type, member) ((size_t) & ((type *)0)->member)
struct link { struct link *next; };
struct item { int value; short codes[4]; struct link link; };
int main(void) {
  struct item item = {7};
  struct link *link = &item.link;
  struct item *whole = (struct item *)((char *)link - OFFSET(struct item, link));
  return whole->value != 7 || OFFSET(struct item, codes[2]) != offsetof(struct item, codes[2]);
}
