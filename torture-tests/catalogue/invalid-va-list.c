// expect: undefined invalid-va-list
#include <stdarg.h>
static int first(int count, ...) {
  va_list list;
  int value = va_arg(list, int); // <- here
  va_end(list);
  return value;
}
int main(void) { return first(1, 0); }
