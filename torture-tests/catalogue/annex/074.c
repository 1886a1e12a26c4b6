// flags: torture-tests/catalogue/annex/other-unit.c
// expect: undefined incompatible-declarations
extern char *greeting; // <- here
int main(void) { return greeting[0] != 'h'; }
