static int a, b, calls;
static int count(void) { return ++calls; }
int main(void) {
  const char *name = "same";
  int seen = name == "same";
  seen += 2 * (&a + 1 == &b);
  seen += 4 * (&b == &a + 1);
  return seen + 8 * (count() < count());
}
