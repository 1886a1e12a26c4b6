// expect: undefined incompatible-call
static double root(double x) { return x; }
int main(void) {
  double (*call)() = root;
  return call(0) != 0; // <- here
}
