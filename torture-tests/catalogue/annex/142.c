// expect: undefined unmatched-va-end
#include <stdarg.h>
static void twice(int count, ...) {
  va_list list;
  va_start(list, count);
  va_start(list, count); // <- here
  va_end(list);
}
int main(void) { twice(0); }
