// flags: --target i386
// expect: undefined strict-aliasing
// Here it is the elements that are not at multiples of their size.
struct { int count; long long all[3]; } s;
static long long get(char *p) { return *(long long *)p; } // <- here
int main(void) {
  for (int i = 0; i < 4; i++) get((char *)s.all + (i < 3 ? 8 * i : 4));
}
