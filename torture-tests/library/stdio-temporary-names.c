// expect: exit 0 stdout "1 /tmp/repor ./file\n"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char first[L_tmpnam];
  tmpnam(first);
  char *elsewhere = tempnam("no/such/folder", "report");
  char *here = tempnam(".", NULL);
  printf("%d %.10s %.6s\n", strcmp(first, tmpnam(NULL)) != 0, elsewhere, here);
  free(elsewhere);
  free(here);
  return fopen(first, "r") != NULL;
}
