// flags: -pedantic-errors
// expect: exit 0
#include <stdarg.h>
static void report(int level, ...) {
  va_list list;
  va_start(list, level);
  va_end(list);
}
int main(void) { report(1); }
