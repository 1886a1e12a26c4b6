// flags: torture-tests/catalogue/annex/other-unit.c
// expect: undefined incompatible-declarations
int twice(long); // <- here
int main(void) { return twice(0); }
