// expect: exit 0
#include <stdlib.h>
#include <string.h>
struct item { char kind; int id; double weight; char *label; };
struct vector { size_t size, capacity, width; void *data; };
static void *append(struct vector *v) {
  if (v->size == v->capacity) v->data = realloc(v->data, (v->capacity = 2 * v->capacity + 3) * v->width);
  return (char *)v->data + v->size++ * v->width;
}
static void erase(struct vector *v, size_t i) {
  char *at = (char *)v->data + i * v->width;
  memmove(at, at + v->width, (--v->size - i) * v->width);
}
int main(void) {
  struct vector v = {.width = sizeof(struct item)};
  for (int i = 0; i < 40; i++) {
    struct item *item = append(&v);
    item->id = i;
    if (i % 2) item->label = "odd";
  }
  erase(&v, 0);
  struct item *items = v.data = realloc(v.data, v.size * v.width), first = items[0];
  int failed = first.id != 1 || first.label[0] != 'o' || items[38].id != 39;
  free(items);
  return failed;
}
