// expect: undefined unmatched-va-end
#include <stdarg.h>
static int first(int count, ...) {
  va_list list;
  va_start(list, count);
  int value = va_arg(list, int);
  return value; // <- here
}
int main(void) { return first(1, 0); }
