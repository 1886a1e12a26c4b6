// Writes all of a 100 MB array of ELEMENT, twice. With -DHEAP it comes from malloc.
#include <stdio.h>
#include <stdlib.h>
#ifndef ELEMENT
#define ELEMENT int
#define VALUE(n) (n)
#endif
enum { COUNT = 100000000 / sizeof(ELEMENT) };
static char letters[2];
static char *pointers[2] = {&letters[0], &letters[1]};
int main(void) {
#ifdef HEAP
  ELEMENT *array = malloc(COUNT * sizeof *array);
#else
  static ELEMENT array[COUNT];
#endif
  int same = 0;
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < COUNT; i++) array[i] = VALUE((i + pass) & 63);
  for (int i = 0; i < COUNT; i += 1001) same += array[i] == array[0];
  printf("%d\n", same);
#ifdef HEAP
  free(array);
#endif
}
