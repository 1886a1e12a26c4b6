// expect: exit 0
int main(void) {
  char word[] = "hello";
  word[0] = 'H';
  return word[0] != 'H';
}
