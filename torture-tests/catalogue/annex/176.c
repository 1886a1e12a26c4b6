// expect: undefined out-of-bounds
#include <stdlib.h>
int main(void) {
  char *text = malloc(0);
  if (text) *text = '\0'; // <- here
  free(text);
}
