// expect: undefined invalid-multibyte-text
#include <locale.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  wchar_t word[8];
  setlocale(LC_ALL, "C.UTF-8");
  int fields = sscanf("caf\xe9!", "%7ls", word); // <- here
  return fields != 1;
}
