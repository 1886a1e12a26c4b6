// expect: incomplete
#include <stdio.h>
int main(void) { printf("%2000000000d", 1); }
