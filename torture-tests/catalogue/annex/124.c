// expect: undefined suppressed-macro
#include <setjmp.h>
int main(void) {
  jmp_buf recovery;
  if ((&setjmp)(recovery)) return 1; // <- here
}
