// expect: exit 0
#include <stddef.h>
struct link { struct link *next; };
struct task { long id; struct link link; };
int main(void) {
  struct link head = {0};
  struct task first = {0, {&head}};
  struct link *link = &first.link;
  return ((struct task *)((char *)link - offsetof(struct task, link)))->id;
}
