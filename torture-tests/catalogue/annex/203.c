// expect: undefined stale-locale-descriptor
#include <locale.h>
#include <wctype.h>
int main(void) {
  wctrans_t upper = wctrans("toupper");
  setlocale(LC_CTYPE, "C.UTF-8");
  return towctrans(L'a', upper) != L'A'; // <- here
}
