// flags: torture-tests/catalogue/annex/other-unit.c
// expect: exit 0
extern const int limit;
int main(void) { return limit != 10; }
