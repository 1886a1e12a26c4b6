// expect: exit 0
#include <stdlib.h>
typedef struct object { const struct class *class; int references; } object;
struct class { int (*area)(const object *); size_t size; };
typedef struct { object base; int width; } square;
typedef struct { square base; int height; } box;
static int square_area(const object *o) { return ((const square *)o)->width * ((const square *)o)->width; }
static int box_area(const object *o) { const box *b = (const box *)o; return b->base.width * b->height; }
static const struct class SQUARE = {square_area, sizeof(square)}, BOX = {box_area, sizeof(box)};
static void *create(const struct class *class) {
  object *o = malloc(class->size);
  *o = (object){class, 1};
  return o;
}
static int area(void *self) { return (*(const struct class **)self)->area(self); }
static void release(object *o) { if (--o->references == 0) free(o); }
int main(void) {
  square *s = create(&SQUARE);
  box *b = create(&BOX), local = {{{&BOX, 2}, 5}, 2};
  s->width = 3;
  ((square *)b)->width = 4;
  b->height = b->base.base.references + 1;
  object *all[] = {&s->base, &b->base.base, (object *)&local};
  int total = 0;
  for (int i = 0; i < 3; i++) total += area(all[i]), release(all[i]);
  return total != 27;
}
