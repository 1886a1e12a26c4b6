// expect: exit 0
#include <locale.h>
#include <stdio.h>
int main(void) {
  char text[16];
  setlocale(LC_ALL, "C.UTF-8");
  sprintf(text, "na\xc3\xafve");
}
