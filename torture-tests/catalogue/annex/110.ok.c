// flags: -pedantic-errors
// expect: exit 0
#include <assert.h>
int main(void) { assert(1); }
