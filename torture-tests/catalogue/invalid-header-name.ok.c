// flags: -pedantic-errors
// expect: exit 0
#include <sys/types.h>
int main(void) { return 0; }
