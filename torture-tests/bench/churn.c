// Keeps freeing what it allocates, so its memory should not depend on how long it runs.
#include <stdio.h>
#include <stdlib.h>
#ifndef SCALE
#define SCALE 100
#endif
int main(void) {
  int *kept[64] = {0};
  unsigned check = 0;
  for (int i = 0; i < 10000 * SCALE; i++) {
    int **at = &kept[i % 64];
    if (*at) check += (unsigned)**at;
    free(*at);
    *at = malloc(16 + i % 200);
    **at = i;
  }
  for (int i = 0; i < 64; i++) free(kept[i]);
  printf("%u\n", check);
}
