// expect: undefined unsequenced-access
int main(void) {
  int squares[4] = {0}, i = 1;
  squares[i] = i * i++; // <- here
  return squares[1] != 1;
}
