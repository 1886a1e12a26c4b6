// reference: too large, its loops have too many orders of evaluation
// expect: exit 0 stdout "179"
// Pointers are broken up, moved to odd places and mended, by a loop, by `memmove` and in a packed struct.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct __attribute__((packed)) tight { char c; int *p; short s; long long l; int bits : 13; };
static void by_bytes(void *to, const void *from, int count) {
  while (count--) ((unsigned char *)to)[count] = ((const unsigned char *)from)[count];
}
static void move(void *to, const void *from, int count) { memmove(to, from, count); }
static struct tight next(struct tight value) { value.bits++; return value; }
static int follow(int **p) { return **p; }
int main(void) {
  int numbers[2] = {1, 2}, total = 0;
  char *heap = calloc(1, 96);
  for (int i = 0; i < 9; i++) {
    int *p = numbers + i % 2, *q;
    by_bytes(heap + i, &p, sizeof p);
    move(heap + 32 + i * 3 % 8, heap + i, sizeof p);
    by_bytes(&q, heap + 32 + i * 3 % 8, sizeof q);
    total += follow(&q);
    move(heap + 64, &p, 3);
    move(heap + 67, (char *)&p + 3, sizeof p - 3);
    total += follow((int **)(heap + 64));
    struct tight own = {1, p, 2, 3, 4}, *far = (struct tight *)(heap + i);
    *far = next(next(own));
    own = i % 2 ? *far : next(*far);
    far->l += far->bits;
    total += *own.p + own.bits + far->l;
    memset(heap + 64 + i, 0, 2);
  }
  printf("%d", total);
}
