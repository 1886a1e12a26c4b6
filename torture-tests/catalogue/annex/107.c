// flags: -pedantic-errors
// expect: undefined reserved-macro-name
#include <stdio.h>
#undef _IOFBF // <- here
int main(void) { return 0; }
