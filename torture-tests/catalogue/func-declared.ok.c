// expect: exit 0
int main(void) {
  const char *name = "main";
  return name[0] != 'm';
}
