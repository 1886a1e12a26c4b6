// flags: -pedantic-errors
// expect: exit 0
#include "two-d.h"
int main(void) { return DIMENSIONS != 2; }
