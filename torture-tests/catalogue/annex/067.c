// flags: torture-tests/catalogue/annex/other-unit.c
// expect: undefined incompatible-declarations
extern int limit; // <- here
int main(void) { return limit != 10; }
