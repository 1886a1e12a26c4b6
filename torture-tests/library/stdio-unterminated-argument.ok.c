// expect: exit 0
#include <stdio.h>
int main(void) {
  char text[8], word[2] = "ok";
  sprintf(text, "%.2s", word);
}
