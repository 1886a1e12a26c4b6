// flags: -std=gnu89
// expect: exit 7
enum { A, B, C };
int main(void) {
  if (sizeof(enum { A = 3 })) (void)sizeof(enum { B = 4 });
  if (A) { enum { C = 9 }; }
  return A + B + C - 2;
}
