// expect: exit 0
#include <locale.h>
#include <wchar.h>
int main(void) {
  wchar_t text[8];
  setlocale(LC_ALL, "C.UTF-8");
  swprintf(text, 8, L"%s", "na\xc3\xafve");
}
