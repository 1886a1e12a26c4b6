// flags: -pedantic-errors
// expect: exit 0
int main(void) {
  const char *words = "café, thé";
  return words[0] != 'c';
}
