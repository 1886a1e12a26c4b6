// flags: torture-tests/catalogue/annex/other-unit.c
// expect: exit 0
int twice(int);
int main(void) { return twice(0); }
