// flags: -pedantic-errors
// expect: undefined invalid-va-arg-type-name
#include <stdarg.h>

typedef int (*action)(void);

int run(int count, ...) {
  va_list list;
  va_start(list, count);
  action next = va_arg(list, int (*)(void)); // <- here
  va_end(list);
  return next();
}

int main(void) {
  return 0;
}
