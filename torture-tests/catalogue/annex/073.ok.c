// flags: torture-tests/catalogue/annex/other-unit.c
// expect: exit 0
extern _Alignas(16) char buffer[64];
int main(void) { return buffer[0]; }
