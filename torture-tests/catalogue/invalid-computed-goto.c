// expect: undefined invalid-computed-goto
static void *elsewhere(void) {
there:
  return &&there;
}
int main(void) {
  void *targets[] = {&&done, elsewhere()};
  goto *targets[1]; // <- here
done:
  return 0;
}
