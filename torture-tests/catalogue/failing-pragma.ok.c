// expect: exit 0
#define SIZE 8
#ifndef SIZE
#pragma GCC error "define SIZE"
#endif
int main(void) { return 0; }
