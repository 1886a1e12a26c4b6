// flags: -pedantic-errors -I torture-tests/catalogue/shadow
// expect: exit 0
// The directory holds no file named stddef.h.
#include <stddef.h>
int main(void) { return 0; }
