// expect: undefined invalid-multibyte-text
#include <locale.h>
#include <stdio.h>
int main(void) {
  char text[8];
  setlocale(LC_ALL, "C.UTF-8");
  sprintf(text, "caf\xe9"); // <- here
}
