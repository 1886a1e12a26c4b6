// flags: --target avr
// expect: undefined pointer-difference-overflow
int main(void) {
  int rows = 4;
  char image[rows][10000];
  char *start = (char *)image, *end = (char *)(image + rows);
  return end - start == 0; // <- here
}
