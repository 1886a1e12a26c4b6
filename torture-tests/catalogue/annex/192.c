// expect: undefined invalid-library-argument
#include <string.h>
int main(void) {
  char text[4];
  memcpy(text, NULL, 0); // <- here
}
