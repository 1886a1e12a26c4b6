// expect: exit 0
#include <stdio.h>
#include <wchar.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  fprintf(log, "name: ");
  fprintf(log, "%ls\n", L"wide");
  return fclose(log);
}
