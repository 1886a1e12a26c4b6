// expect: exit 0
int main(void) {
  int squares[4] = {0}, i = 1;
  squares[i] = i * i;
  i++;
  return squares[1] != 1;
}
