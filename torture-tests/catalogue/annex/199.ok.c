// expect: exit 0
#include <wchar.h>
int main(void) {
  wchar_t line[] = L"one two", *rest;
  wcstok(line, L" ", &rest);
  return !wcstok(NULL, L" ", &rest);
}
