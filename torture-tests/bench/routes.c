// Shortest paths in a graph of linked edges, with a generic heap that compares through a pointer and swaps by memcpy.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef SCALE
#define SCALE 100
#endif
enum { TOWNS = 600 };
struct road { int to, length; struct road *next; };
struct visit { int town, distance; };
struct heap { char *items; size_t count, room, size; int (*before)(const void *, const void *); };
static void *item(const struct heap *heap, size_t index) { return heap->items + index * heap->size; }
static void swap(struct heap *heap, size_t a, size_t b) {
  char spare[32];
  memcpy(spare, item(heap, a), heap->size);
  memcpy(item(heap, a), item(heap, b), heap->size);
  memcpy(item(heap, b), spare, heap->size);
}
static void push(struct heap *heap, const void *added) {
  if (heap->count == heap->room) heap->items = realloc(heap->items, (heap->room = 2 * heap->room + 4) * heap->size);
  size_t at = heap->count++;
  memcpy(item(heap, at), added, heap->size);
  for (; at > 0 && heap->before(item(heap, at), item(heap, (at - 1) / 2)); at = (at - 1) / 2) swap(heap, at, (at - 1) / 2);
}
static void pop(struct heap *heap, void *first) {
  memcpy(first, item(heap, 0), heap->size);
  heap->count--;
  memmove(item(heap, 0), item(heap, heap->count), heap->size);
  for (size_t at = 0, child; (child = 2 * at + 1) < heap->count; at = child) {
    if (child + 1 < heap->count && heap->before(item(heap, child + 1), item(heap, child))) child++;
    if (!heap->before(item(heap, child), item(heap, at))) break;
    swap(heap, at, child);
  }
}
static int nearer(const void *a, const void *b) { return ((const struct visit *)a)->distance < ((const struct visit *)b)->distance; }
int main(void) {
  static struct road roads[4 * TOWNS], *from[TOWNS];
  unsigned seed = 9, check = 0;
  for (int i = 0; i < 4 * TOWNS; i++) {
    seed = seed * 1664525u + 1013904223u;
    roads[i] = (struct road){(int)(seed >> 8) % TOWNS, (int)(seed >> 26) + 1, from[i / 4]};
    from[i / 4] = &roads[i];
  }
  for (int pass = 0; pass < SCALE / 2; pass++) {
    int best[TOWNS];
    for (int i = 0; i < TOWNS; i++) best[i] = INT_MAX;
    struct heap heap = {NULL, 0, 0, sizeof(struct visit), nearer};
    push(&heap, &(struct visit){pass % TOWNS, 0});
    while (heap.count > 0) {
      struct visit here;
      pop(&heap, &here);
      for (struct road *road = from[here.town]; road; road = road->next)
        if (here.distance + road->length < best[road->to]) {
          best[road->to] = here.distance + road->length;
          push(&heap, &(struct visit){road->to, best[road->to]});
        }
    }
    check += (unsigned)best[7];
    free(heap.items);
  }
  printf("%u\n", check);
}
