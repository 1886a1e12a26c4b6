// expect: undefined invalid-include
#define HEADER stddef.h
#include HEADER // <- here
int main(void) { return 0; }
