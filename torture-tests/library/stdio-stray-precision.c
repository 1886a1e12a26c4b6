// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  char text[32];
  sprintf(text, "%.2c", 'a'); // <- here
}
