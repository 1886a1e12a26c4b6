// flags: -pedantic-errors
// expect: undefined header-after-use
unsigned long strlen(const char *);
static int is_empty(const char *text) {
  return strlen(text) == 0; // <- here
}
#include <string.h>
int main(void) { return !is_empty(""); }
