// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *file = fopen("absent.txt", "w+");
  return fgetc(file) != EOF;
}
