// expect: exit 0
#include <locale.h>
#include <wctype.h>
int main(void) {
  wctrans_t upper = wctrans("toupper");
  setlocale(LC_CTYPE, "C.UTF-8");
  upper = wctrans("toupper");
  return towctrans(L'a', upper) != L'A';
}
