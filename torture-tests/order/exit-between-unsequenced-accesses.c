// expect: undefined unsequenced-access
// expect: exit 0
// expect: exit 1
#include <stdlib.h>
int shared;
int quit(void) { exit(shared); }
int main(void) { return shared + (shared = 1) + quit(); } // <- here
