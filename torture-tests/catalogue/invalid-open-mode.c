// expect: undefined invalid-open-mode
#include <stdio.h>
int main(void) {
  FILE *scores = fopen("scores.txt", "rw"); // <- here
  if (scores) fclose(scores);
  return 0;
}
