// expect: undefined invalid-va-start
#include <stdarg.h>

static int first(int count) {
  va_list list;
  va_start(list, count); // <- here
  va_end(list);
  return count;
}

int main(void) {
  return first(0);
}
