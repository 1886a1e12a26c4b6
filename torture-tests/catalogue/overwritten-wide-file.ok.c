// expect: exit 0
#include <stdio.h>
#include <wchar.h>
int main(void) {
  FILE *file = fopen("word.txt", "w+");
  fputws(L"cat", file);
  rewind(file);
  fputws(L"bat", file);
  rewind(file);
  fgetwc(file);
  return fgetwc(file) != L'a';
}
