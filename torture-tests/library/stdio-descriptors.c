// expect: exit 0 stdout "descriptor 1\n0 0\n1\ntwin\n"
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int main(void) {
  char *text, byte;
  int length = asprintf(&text, "%s %d\n", "descriptor", fileno(stdout));
  write(STDOUT_FILENO, text, length);
  free(text);
  dprintf(1, "%zd %d\n", read(STDIN_FILENO, &byte, 1), isatty(1));
  dprintf(1, "%d\n", write(99, "x", 1) == -1 && errno == EBADF);
  FILE *twin = fdopen(1, "w");
  fputs_unlocked("twin\n", twin);
  fclose(twin);
  return write(1, "closed\n", 7) != -1;
}
