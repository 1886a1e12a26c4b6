// expect: undefined stream-direction
#include <stdio.h>
int main(void) {
  FILE *file = fopen("data.txt", "w+");
  fputs("abc", file);
  return fgetc(file) != EOF; // <- here
}
