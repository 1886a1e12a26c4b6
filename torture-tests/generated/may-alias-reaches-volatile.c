// expect: undefined non-volatile-access
typedef int __attribute__((may_alias)) word;
struct { _Alignas(int) char bytes[6]; volatile char v; } s;
static int get(void *p) { return *(word *)p; } // <- here
int main(void) {
  for (int i = 0; i < 3; i++) get(s.bytes + i / 2 * 4);
}
