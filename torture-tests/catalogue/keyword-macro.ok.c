// flags: -pedantic-errors
// expect: exit 0
#include <string.h>
#define const
int main(void) { return (int)strlen(""); }
