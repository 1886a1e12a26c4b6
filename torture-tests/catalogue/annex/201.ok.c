// flags: --target i386
// expect: exit 0
#include <wctype.h>
int main(void) {
  return iswdigit(WEOF);
}
