// expect: undefined stream-orientation
#include <stdio.h>
#include <wchar.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  fprintf(log, "name: ");
  fwprintf(log, L"%ls\n", L"wide"); // <- here
  return fclose(log);
}
