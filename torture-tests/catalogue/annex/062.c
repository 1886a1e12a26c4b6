// expect: undefined out-of-bounds
#include <stdlib.h>
struct text { int length; char letters[]; };
int main(void) {
  struct text *text = malloc(sizeof *text);
  text->letters[0] = '\0'; // <- here
  free(text);
}
