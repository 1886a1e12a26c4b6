// expect: exit 0
static int zero(void) {
  return 0;
}

int main(void) {
  extern int zero(void);
  return zero();
}
