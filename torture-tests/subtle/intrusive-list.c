// expect: exit 0
#include <stddef.h>
#include <stdlib.h>
struct link { struct link *next, *previous; };
struct task { int id; struct link queue; char name[4]; struct link all; };
struct scheduler { long ticks; struct link ready; };
#define container_of(p, type, member) ((type *)((char *)(p) - offsetof(type, member)))
static void insert(struct link *head, struct link *link) {
  *link = (struct link){head, head->previous};
  head->previous = head->previous->next = link;
}
static void unlink_from(struct link **slot) { (*slot)->next->previous = (*slot)->previous; *slot = (*slot)->next; }
int main(void) {
  struct link all = {&all, &all};
  struct scheduler *s = malloc(sizeof *s);
  s->ready.next = s->ready.previous = &s->ready;
  for (int i = 0; i < 4; i++) {
    struct task *task = calloc(1, sizeof *task);
    task->id = i;
    task->queue.next = &s->ready;
    task->queue.previous = s->ready.previous;
    s->ready.previous->next = &task->queue;
    s->ready.previous = &task->queue;
    insert(&all, &task->all);
  }
  unlink_from(&s->ready.next);
  int sum = 0;
  // The loop of the Linux kernel, which makes a task's address out of the head's.
  for (struct task *t = container_of(s->ready.next, struct task, queue); &t->queue != &s->ready;
       t = container_of(t->queue.next, struct task, queue))
    sum += t->id;
  for (struct link *l = all.next, *next; l != &all; l = next) {
    next = l->next;
    free(container_of(l, struct task, all));
  }
  free(s);
  return sum != 6;
}
