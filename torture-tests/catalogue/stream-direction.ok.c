// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *file = fopen("data.txt", "w+");
  fputs("abc", file);
  fflush(file);
  return fgetc(file) != EOF;
}
