// expect: undefined invalid-va-list
#include <stdarg.h>
static int next(va_list list) { return va_arg(list, int); }
static int sum(int count, ...) {
  va_list list;
  va_start(list, count);
  int total = next(list);
  total += va_arg(list, int); // <- here
  va_end(list);
  return total;
}
int main(void) { return sum(2, 1, 2) != 3; }
