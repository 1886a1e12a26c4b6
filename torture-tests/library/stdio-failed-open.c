// expect: undefined invalid-stream
#include <stdio.h>
int main(void) {
  FILE *file = fopen("absent.txt", "r");
  return fgetc(file) != EOF; // <- here
}
