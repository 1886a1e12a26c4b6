// expect: exit 0
#define HEADER <stddef.h>
#include HEADER
int main(void) { return 0; }
