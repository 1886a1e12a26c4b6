// expect: undefined invalid-token-sequence
#include <wchar.h>
int main(void) {
  wchar_t line[] = L"one two", *rest;
  wcstok(line, L" ", &rest);
  rest = line + 1;
  return !wcstok(NULL, L" ", &rest); // <- here
}
