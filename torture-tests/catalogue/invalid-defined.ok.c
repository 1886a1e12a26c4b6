// flags: -pedantic-errors
// expect: exit 0
#if defined(TRACE)
int depth;
#endif
int main(void) { return 0; }
