// flags: torture-tests/catalogue/annex/other-unit.c
// expect: undefined conflicting-alignment
extern _Alignas(8) char buffer[64]; // <- here
int main(void) { return buffer[0]; }
