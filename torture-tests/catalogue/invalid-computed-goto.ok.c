// expect: exit 0
static void *elsewhere(void) {
there:
  return &&there;
}
int main(void) {
  void *targets[] = {&&done, elsewhere()};
  goto *targets[0];
done:
  return 0;
}
