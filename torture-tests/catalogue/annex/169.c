// expect: undefined invalid-va-list
#include <stdarg.h>
#include <stdio.h>
static void measure_twice(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsnprintf(NULL, 0, format, list);
  vsnprintf(NULL, 0, format, list); // <- here
  va_end(list);
}
int main(void) { measure_twice("%d", 1); }
