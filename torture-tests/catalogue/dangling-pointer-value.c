// expect: undefined dangling-pointer-value
#include <stdlib.h>
int main(void) {
  char *text = malloc(8), *cursor = text + 3;
  free(text);
  long used = cursor - text; // <- here
  return used != 3;
}
