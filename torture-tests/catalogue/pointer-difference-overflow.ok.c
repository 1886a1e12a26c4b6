// flags: --target avr
// expect: exit 0
int main(void) {
  int rows = 3;
  char image[rows][10000];
  char *start = (char *)image, *end = (char *)(image + rows);
  return end - start == 0;
}
