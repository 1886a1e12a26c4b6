// expect: exit 0
static int is_zero(x) long x; { return x == 0; }
int main(void) {
  return is_zero(1L);
}
