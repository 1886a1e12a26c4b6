// flags: -pedantic-errors
// expect: undefined invalid-header-name
#include "2d.h" // <- here
int main(void) { return DIMENSIONS != 2; }
