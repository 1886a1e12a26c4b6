// expect: undefined modify-library-result
#include <locale.h>
int main(void) {
  struct lconv *conventions = localeconv();
  conventions->decimal_point = ","; // <- here
}
