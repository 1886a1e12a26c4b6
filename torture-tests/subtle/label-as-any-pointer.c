// expect: exit 0
int main(void) {
  static void *labels[] = {&&fail, &&pass};
  void **next = labels[1];
  goto *(void *)next;
fail:
  return 1;
pass:
  return 0;
}
