// expect: exit 0
#include <locale.h>
int main(void) {
  struct lconv copy = *localeconv(), *conventions = &copy;
  conventions->decimal_point = ",";
}
