// expect: undefined invalid-va-arg
#include <stdarg.h>
static double first(int count, ...) {
  va_list list;
  va_start(list, count);
  double value = va_arg(list, double); // <- here
  va_end(list);
  return value;
}
int main(void) { return first(1, 2) != 2; }
