// expect: undefined use-after-free
// The pointer is only in memory while thousands of blocks come and go.
#include <stdlib.h>
static int follow(int **p) { return **p; }
int main(void) {
  int **kept = malloc(sizeof *kept);
  for (int i = 0; i < 3; i++) { *kept = calloc(1, sizeof **kept); follow(kept); free(*kept); }
  for (int i = 0; i < 2500; i++) free(malloc(sizeof **kept));
  for (int i = 0; i < 50; i++) calloc(1, sizeof **kept);
  return follow(kept);
}
