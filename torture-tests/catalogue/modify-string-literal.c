// expect: undefined modify-string-literal
int main(void) {
  char *word = "hello";
  word[0] = 'H'; // <- here
  return word[0] != 'H';
}
