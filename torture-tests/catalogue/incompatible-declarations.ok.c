// expect: exit 0
long total;

int main(void) {
  extern long total;
  return total != 0;
}
