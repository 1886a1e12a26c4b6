// expect: exit 0
#include <stdlib.h>
extern int abs(int);
int main(void) { return 0; }
