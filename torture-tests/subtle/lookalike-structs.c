// expect: undefined strict-aliasing
#include <stdlib.h>
struct metres { int value; };
struct feet { int value; };
int main(void) {
  struct metres *height = malloc(sizeof *height);
  height->value = 0;
  int value = ((struct feet *)height)->value; // <- here
  free(height);
  return value;
}
