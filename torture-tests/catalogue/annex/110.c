// flags: -pedantic-errors
// expect: undefined suppressed-macro
#include <assert.h>
#undef assert
void assert(int); // <- here
int main(void) { assert(1); }
