// expect: incomplete
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fseek(file, 1L << 40, SEEK_SET);
  fputc('x', file);
}
