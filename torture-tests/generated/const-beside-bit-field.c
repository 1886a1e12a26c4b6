// expect: undefined modify-const
// The type of the bit-field is wide enough to cover the next member.
struct { unsigned a : 3; const char c; } s = {1, 2};
static void put(char *p) { *p = 1; } // <- here
int main(void) {
  for (int i = 0; i < 3; i++) put((char *)&s + i / 2);
}
