// expect: diverges
#include <stdio.h>
int main(void) {
  for (;;) {
    FILE *file = fopen("again.txt", "w");
    fputs("again\n", file);
    fclose(file);
    remove("again.txt");
  }
}
