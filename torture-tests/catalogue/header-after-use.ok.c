// flags: -pedantic-errors
// expect: exit 0
#include <string.h>
static int is_empty(const char *text) {
  return strlen(text) == 0;
}
int main(void) { return !is_empty(""); }
