// expect: exit 0
#include <locale.h>
#include <stdio.h>
int main(void) {
  char text[8];
  sprintf(text, "caf\xe9");
}
