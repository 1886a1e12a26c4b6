// reference: too large, its loops have too many orders of evaluation
// expect: undefined uninitialized-read
// The active member, the padding and the unset bit-fields go along through calls, conditionals and copies.
#include <cexplore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct tagged { char tag; union { int i; float f; char c[7]; } as; unsigned low : 3, : 2, high : 9; };
static struct tagged make(int k) {
  struct tagged made;
  made.tag = k;
  if (k % 2) made.as.i = k;
  else made.as.f = k;
  if (k & 2) made.low = k;
  return made;
}
static struct tagged pick(int first, struct tagged a, struct tagged b) { return first ? a : b; }
static int integer(int *p) { return *p; }
static int real(float *p) { return *p; }
int main(void) {
  struct tagged *heap = malloc(3 * sizeof *heap), own[2];
  int total = 0;
  for (int i = 0; i < 8; i++) {
    heap[0] = make(i);
    heap[1] = heap[2] = pick(i % 2, heap[0], make(i));
    own[0] = pick(i & 4, own[1] = heap[1], pick(0, heap[2], *heap));
    memcpy(heap + 1, own, sizeof *heap);
    heap = realloc(heap, (3 + i) * sizeof *heap);
    total += i % 2 ? integer(&heap[1].as.i) + integer(&own[0].as.i) : real(&heap[2].as.f) + make(i).tag;
  }
  printf("%d", total);
  int k = cexplore_choose(0, 3);
  return k == 1 ? real(&heap[1].as.f) : k == 2 ? heap->high : k == 3 ? heap->as.c[5] + 1 : 0;
}
