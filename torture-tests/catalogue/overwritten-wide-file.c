// expect: undefined overwritten-wide-file
#include <stdio.h>
#include <wchar.h>
int main(void) {
  FILE *file = fopen("word.txt", "w+");
  fputws(L"cat", file);
  rewind(file);
  fputws(L"b", file);
  rewind(file);
  fgetwc(file);
  return fgetwc(file) != L'a'; // <- here
}
