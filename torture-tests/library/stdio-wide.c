// expect: exit 0 stdout "0 1 [  é€|é€  |€é|ß|a] 😀\n5 -1\n2 7 €\n2 añb\n12 αβ δγ\nω 1\n"
#include <locale.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  setlocale(LC_ALL, "C.UTF-8");
  wchar_t text[16], word[8];
  char bytes[16];
  int number;
  wprintf(L"%d ", fwide(stdout, 0));
  wprintf(L"%d [%4ls|%-4s|%.2s|%lc|%c] \U0001F600\n", fwide(stdout, -1), L"é€", "é€", "€éx", L'ß', 'a');
  wprintf(L"%d %d\n", swprintf(text, 16, L"%03d €", 7), swprintf(word, 3, L"%s", "long"));
  int fields = swscanf(text, L"%d %s", &number, bytes);
  wprintf(L"%d %d %s\n", fields, number, bytes);
  wprintf(L"%d ", snprintf(bytes, sizeof bytes, "%.4ls", L"é€"));
  sscanf("añb c", "%ls", word);
  wprintf(L"%ls\n", word);
  FILE *file = tmpfile();
  fputws(L"12 αβγ\n", file);
  fputwc(L'ω', file);
  rewind(file);
  fwscanf(file, L"%d %l[α-β]", &number, word);
  ungetwc(L'δ', file);
  fgetws(text, 16, file);
  wprintf(L"%d %ls %ls", number, word, text);
  putwchar(fgetwc(file));
  wprintf(L" %d\n", fgetwc(file) == WEOF);
}
