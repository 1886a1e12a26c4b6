// flags: -std=c11
// expect: exit 98
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
int main(void) {
  FILE *file = fopen("text", "w+e");
  fputs("abc", file);
  fseek(file, -2, SEEK_END);
  return getc(file);
}
