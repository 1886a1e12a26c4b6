// expect: exit 0
#include <locale.h>
#include <wctype.h>
int main(void) {
  setlocale(LC_CTYPE, "C.UTF-8");
  wctype_t letters = wctype("alpha");
  return !iswctype(0xe9, letters);
}
