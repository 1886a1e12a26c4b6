// flags: --target i386
// expect: exit 0 stdout "w"
#include <stdio.h>
int main(void) { printf("%lc", L'w'); }
