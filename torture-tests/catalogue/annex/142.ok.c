// expect: exit 0
#include <stdarg.h>
static void twice(int count, ...) {
  va_list list;
  va_start(list, count);
  va_end(list);
  va_start(list, count);
  va_end(list);
}
int main(void) { twice(0); }
