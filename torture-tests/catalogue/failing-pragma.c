// expect: undefined failing-pragma
#ifndef SIZE
#pragma GCC error "define SIZE" // <- here
#endif
int main(void) { return 0; }
