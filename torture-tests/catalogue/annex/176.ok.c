// expect: exit 0
#include <stdlib.h>
int main(void) {
  char *text = malloc(1);
  if (text) *text = '\0';
  free(text);
}
