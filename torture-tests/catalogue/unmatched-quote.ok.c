// flags: -pedantic-errors
// expect: exit 0
#if 0
// This isn't used.
#endif
int main(void) { return 0; }
