// flags: -pedantic-errors
// expect: undefined keyword-macro
#define const
#include <string.h> // <- here
int main(void) { return (int)strlen(""); }
