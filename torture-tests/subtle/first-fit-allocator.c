// expect: exit 0
#include <stdlib.h>
typedef union header { struct { union header *next; size_t units; } free; long double aligned; } header;
static header ring;
static void *allocate(size_t bytes) {
  size_t units = (bytes + sizeof(header) - 1) / sizeof(header) + 1;
  for (header *before = &ring, *p = ring.free.next; p; before = p, p = p->free.next) {
    if (p->free.units < units) continue;
    if (p->free.units == units) before->free.next = p->free.next;
    else p += p->free.units -= units, p->free.units = units;
    return p + 1;
  }
  return NULL;
}
static void release(void *object) {
  header *p = (header *)object - 1;
  p->free.next = ring.free.next;
  ring.free.next = p;
}
struct node { int key; struct node *left; };
int main(void) {
  header *heap = ring.free.next = malloc(64 * sizeof *heap);
  *heap = (header){{NULL, 64}};
  double *pair = allocate(2 * sizeof *pair);
  pair[0] = pair[1] = 1;
  release(pair);
  struct node *node = allocate(sizeof *node);
  node->key = 2;
  struct node copy = *node;
  free(heap);
  return copy.key != 2;
}
