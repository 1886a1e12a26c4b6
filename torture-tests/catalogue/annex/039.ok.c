// expect: exit 0
static double root(double x) { return x; }
int main(void) {
  double (*call)() = root;
  return call(0.0) != 0;
}
