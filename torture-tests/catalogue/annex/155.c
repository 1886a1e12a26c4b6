// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[8];
  sprintf(text, "%.1c", 'a'); // <- here
}
