// expect: exit 0
#include <stdlib.h>
struct metres { int value; };
struct feet { int value; };
int main(void) {
  struct metres *height = malloc(sizeof *height);
  height->value = 0;
  int value = ((struct metres *)height)->value;
  free(height);
  return value;
}
