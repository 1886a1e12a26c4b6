// expect: undefined stale-locale-descriptor
#include <locale.h>
#include <wctype.h>
int main(void) {
  wctype_t letters = wctype("alpha");
  setlocale(LC_CTYPE, "C.UTF-8");
  return !iswctype(0xe9, letters); // <- here
}
