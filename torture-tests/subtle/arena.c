// expect: exit 0
#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct chunk { struct chunk *older; size_t used; max_align_t space[]; };
static struct chunk *arena;
static void *take(size_t size, size_t alignment) {
  if (!arena || arena->used + size + alignment > 128) {
    struct chunk *fresh = malloc(sizeof *fresh + 128);
    *fresh = (struct chunk){arena, 0};
    arena = fresh;
  }
  char *start = (char *)arena->space;
  uintptr_t at = ((uintptr_t)(start + arena->used) + alignment - 1) & ~(alignment - 1);
  arena->used = (char *)at - start + size;
  return (void *)at;
}
#define NEW(type, count) ((type *)take(sizeof(type) * (count), alignof(type)))
struct word { char *text; short length; struct word *next; };
struct point { float x, y; };
int main(void) {
  struct word *words = NULL;
  for (int i = 0; i < 12; i++) {
    struct word *word = NEW(struct word, 1);
    *word = (struct word){strcpy(NEW(char, 3), "ab"), 2, words};
    words = word;
  }
  int total = 0;
  for (; words; words = words->next) total += words->length + (words->text[1] == 'b');
  arena->used = 0;
  struct point *points = NEW(struct point, 8);
  points[1].x = 1;
  struct point partly = points[1];
  points[0] = points[1];
  total += partly.x + points[0].x;
  for (struct chunk *older; arena; arena = older) older = arena->older, free(arena);
  return total != 38;
}
