// expect: exit 123
static int seen;
static void note(void *array) { seen = seen * 10 + *(int *)array; }
int main(void) {
  for (int n = 1;; n++) {
    int values[n] __attribute__((cleanup(note)));
    values[0] = n;
    if (n == 2) continue;
    if (n == 3) goto done;
  }
done:
  return seen;
}
