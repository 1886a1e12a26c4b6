// expect: exit 0
#include <stdio.h>
int main(void) {
  fclose(stderr);
  printf("%s", "");
}
