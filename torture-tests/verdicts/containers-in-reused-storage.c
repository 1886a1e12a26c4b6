// expect: exit 0
// A pool, an intrusive list, tagged values, a generic vector and a sort, all in storage that is reused.
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

union cell { union cell *next; long double room[4]; };
static union cell *spare;
static void *take(void) {
  union cell *cell = spare;
  if (!cell) return malloc(sizeof *cell);
  spare = cell->next;
  return cell;
}
static void give(void *object) {
  union cell *cell = object;
  cell->next = spare;
  spare = cell;
}

struct link { struct link *next; };
struct value { enum { NUMBER, POINT, TEXT } kind; union { double number; int point[2]; const char *text; } as; };
struct task { unsigned urgent : 1, tries : 7; _Bool done; char name[6]; struct link link; struct value values[2]; };
struct sample { short readings[8]; float scale; };
struct vector { size_t count, size; unsigned char *items; };

static void push(struct vector *vector, const void *item) {
  vector->items = realloc(vector->items, ++vector->count * vector->size);
  memcpy(vector->items + (vector->count - 1) * vector->size, item, vector->size);
}
static int by_number(const void *a, const void *b) {
  struct value left = *(const struct value *)a;
  return (int)(left.as.number - ((const struct value *)b)->as.number);
}

int main(void) {
  struct vector values = {0, sizeof(struct value), NULL}, readings = {0, sizeof(short), NULL};
  for (int round = 0; round < 6; round++) {
    struct task *task = take();
    task->urgent = task->done = round & 1;
    strcpy(task->name, "task");
    task->values[1] = (struct value){NUMBER, {.number = 9 - round}};
    struct task early = *task;
    struct link *link = &task->link;
    link->next = NULL;
    task = (struct task *)((char *)link - offsetof(struct task, link));
    push(&values, &task->values[1]);
    if (early.urgent != task->done || early.values[1].as.number != 9 - round) return 1;
    give(task);

    struct sample *sample = take();
    for (int i = 0; i < 3; i++) sample->readings[i] = (short)(round + i);
    memmove(sample->readings, sample->readings + 1, 2 * sizeof(short));
    struct sample copy = *sample;
    push(&readings, &copy.readings[0]);
    give(sample);
  }
  qsort(values.items, values.count, values.size, by_number);
  int wrong = ((struct value *)values.items)[0].as.number != 4 || ((short *)readings.items)[5] != 6;
  free(values.items);
  free(readings.items);
  free(take());
  return wrong;
}
