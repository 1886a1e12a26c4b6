// expect: undefined conflicting-linkage
#include <stdlib.h>
static int abs(int); // <- here
int main(void) { return 0; }
