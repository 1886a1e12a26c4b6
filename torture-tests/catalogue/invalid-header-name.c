// flags: -pedantic-errors
// expect: undefined invalid-header-name
#include <sys\types.h> // <- here
int main(void) { return 0; }
