// flags: -pedantic-errors
// expect: undefined suppressed-macro
void va_end(void *list) {} // <- here
int main(void) { return 0; }
