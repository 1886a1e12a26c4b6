// expect: exit 0
#include <stdarg.h>
static double first(int count, ...) {
  va_list list;
  va_start(list, count);
  double value = va_arg(list, double);
  va_end(list);
  return value;
}
int main(void) { return first(1, 2.0) != 2; }
