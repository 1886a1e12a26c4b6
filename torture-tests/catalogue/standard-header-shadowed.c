// flags: -pedantic-errors -I torture-tests/catalogue/shadow
// expect: undefined standard-header-shadowed
// The directory holds a file named iso646.h.
#include <iso646.h> // <- here
int main(void) { return 0; }
