// flags: -pedantic-errors
// expect: undefined invalid-defined
#define TRACING defined(TRACE)
#if TRACING // <- here
int depth;
#endif
int main(void) { return 0; }
