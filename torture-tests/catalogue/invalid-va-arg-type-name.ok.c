// flags: -pedantic-errors
// expect: exit 0
#include <stdarg.h>

typedef int (*action)(void);

int run(int count, ...) {
  va_list list;
  va_start(list, count);
  action next = va_arg(list, action);
  va_end(list);
  return next();
}

int main(void) {
  return 0;
}
