// expect: exit 0
#include <stdarg.h>
#include <stdio.h>
static void measure_twice(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsnprintf(NULL, 0, format, list);
  va_end(list);
  va_start(list, format);
  vsnprintf(NULL, 0, format, list);
  va_end(list);
}
int main(void) { measure_twice("%d", 1); }
