// flags: --target i386
// expect: undefined invalid-library-argument
#include <wctype.h>
int main(void) {
  return iswdigit(WEOF - 1); // <- here
}
