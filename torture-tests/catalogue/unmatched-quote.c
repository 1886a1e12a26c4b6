// flags: -pedantic-errors
// expect: undefined unmatched-quote
#if 0
This isn't used. // <- here
#endif
int main(void) { return 0; }
