// expect: undefined invalid-conversion-state
#include <locale.h>
#include <wchar.h>
int main(void) {
  setlocale(LC_CTYPE, "C.UTF-8");
  mbrlen("\xc3", 1, NULL);
  setlocale(LC_CTYPE, "C");
  return mbrlen("\xa9", 1, NULL) != 1; // <- here
}
