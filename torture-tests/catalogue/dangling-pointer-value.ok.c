// expect: exit 0
#include <stdlib.h>
int main(void) {
  char *text = malloc(8), *cursor = text + 3;
  long used = cursor - text;
  free(text);
  return used != 3;
}
