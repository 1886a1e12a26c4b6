// expect: exit 0
#include <stdlib.h>
struct text { int length; char letters[]; };
int main(void) {
  struct text *text = malloc(sizeof *text + 1);
  text->letters[0] = '\0';
  free(text);
}
