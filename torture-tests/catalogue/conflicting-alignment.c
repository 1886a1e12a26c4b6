// flags: -pedantic-errors
// expect: undefined conflicting-alignment
extern _Alignas(16) char buffer[64];
_Alignas(8) char buffer[64]; // <- here

int main(void) {
  return buffer[0];
}
