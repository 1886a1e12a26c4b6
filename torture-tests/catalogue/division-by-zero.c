// expect: undefined division-by-zero
static int mean(int total, int count) {
  return total / count; // <- here
}

int main(void) {
  return mean(0, 0);
}
