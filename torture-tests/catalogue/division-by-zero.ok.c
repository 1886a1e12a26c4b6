// expect: exit 0
static int mean(int total, int count) {
  return count == 0 ? 0 : total / count;
}

int main(void) {
  return mean(0, 0);
}
