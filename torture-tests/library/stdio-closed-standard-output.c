// expect: undefined closed-stream
#include <stdio.h>
int main(void) {
  fclose(stdout);
  printf("%s", ""); // <- here
}
