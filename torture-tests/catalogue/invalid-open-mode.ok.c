// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *scores = fopen("scores.txt", "r+");
  if (scores) fclose(scores);
  return 0;
}
