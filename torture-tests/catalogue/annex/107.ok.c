// flags: -pedantic-errors
// expect: exit 0
#include <stdio.h>
#undef BUFFERED
int main(void) { return 0; }
