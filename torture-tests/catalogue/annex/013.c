// expect: undefined strict-aliasing
int main(void) {
  _Alignas(short) _Bool flags[2];
  *(short *)flags = 0x0202; // <- here
}
