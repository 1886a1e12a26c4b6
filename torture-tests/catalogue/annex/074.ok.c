// flags: torture-tests/catalogue/annex/other-unit.c
// expect: exit 0
extern const char *greeting;
int main(void) { return greeting[0] != 'h'; }
