// flags: --target i386
// expect: undefined strict-aliasing
// A `long long` is aligned to half its size, so the last pointer is aligned and yet is to no element.
long long all[3];
static long long get(char *p) { return *(long long *)p; } // <- here
int main(void) {
  for (int i = 0; i < 4; i++) get((char *)all + (i < 3 ? 8 * i : 4));
}
