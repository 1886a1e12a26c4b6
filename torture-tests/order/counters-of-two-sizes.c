// flags: --allow strict-aliasing
// expect: exit 0
// expect: exit 1
// The narrow addition carries into nothing, so the two do not commute.
static _Alignas(8) unsigned long long level = 0xffffffff;
static int narrow(unsigned *counter) { *counter += 1; return 0; }
static int wide(void) { level++; return 0; }
int main(void) {
  int zero = narrow((unsigned *)&level) + wide();
  return zero + (level >> 32);
}
