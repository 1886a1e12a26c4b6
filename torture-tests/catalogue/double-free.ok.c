// expect: exit 0
#include <stdlib.h>
int main(void) {
  int *scores = malloc(4 * sizeof *scores);
  int *more = realloc(scores, 8 * sizeof *scores);
  if (more) scores = more;
  free(scores);
}
