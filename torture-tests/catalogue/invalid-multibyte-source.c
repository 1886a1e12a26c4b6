// flags: -pedantic-errors
// expect: undefined invalid-multibyte-source
// The first accented letter is UTF-8 and the second is Latin-1.
int main(void) {
  const char *words = "cafÃ©, thé"; // <- here
  return words[0] != 'c';
}
