// expect: undefined func-declared
int main(void) {
  const char *__func__ = "main"; // <- here
  return __func__[0] != 'm';
}
