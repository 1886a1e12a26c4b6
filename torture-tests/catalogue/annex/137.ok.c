// expect: exit 0
#include <stdarg.h>
static int next(va_list *list) { return va_arg(*list, int); }
static int second(int count, ...) {
  va_list list;
  va_start(list, count);
  next(&list);
  int value = va_arg(list, int);
  va_end(list);
  return value;
}
int main(void) { return second(2, 1, 0); }
