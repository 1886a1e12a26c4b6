// expect: undefined incompatible-declarations
long total;

int main(void) {
  extern int total; // <- here
  return total != 0;
}
