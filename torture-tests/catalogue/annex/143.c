// flags: -pedantic-errors
// expect: undefined invalid-va-start
#include <stdarg.h>
static void report(char level, ...) {
  va_list list;
  va_start(list, level); // <- here
  va_end(list);
}
int main(void) { report(1); }
