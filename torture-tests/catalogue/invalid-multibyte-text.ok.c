// expect: exit 0
#include <locale.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  wchar_t word[8];
  setlocale(LC_ALL, "C.UTF-8");
  int fields = sscanf("caf\xc3\xa9!", "%7ls", word);
  return fields != 1;
}
