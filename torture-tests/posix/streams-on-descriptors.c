// expect: exit 0 stdout "back\n"
#include "check.h"
int main(void) {
  char line[16];
  FILE *file = fdopen(creat("a", 0600), "w");
  CHECK(fputs("one\n", file) >= 0 && fflush(file) == 0 && write(fileno(file), "two\n", 4) == 4);
  CHECK(fputs("three\n", file) >= 0 && fflush(file) == 0 && lseek(fileno(file), 0, SEEK_CUR) == 14);
  IS_NULL(fdopen(fileno(file), "r"), EINVAL);
  IS_NULL(fdopen(99, "r"), EBADF);
  int descriptor = fileno(file);
  CHECK(fclose(file) == 0);
  FAILS(close(descriptor), EBADF);

  file = fopen("a", "re");
  CHECK(fcntl(fileno(file), F_GETFD) == FD_CLOEXEC && fseek(file, -6, SEEK_END) == 0 && getc(file) == 't');
  CHECK(ungetc('t', file) == 't' && fflush(file) == 0 && lseek(fileno(file), 0, SEEK_CUR) == 8);
  CHECK(freopen("a", "a", file) == file && fileno(file) == descriptor && ftell(file) == 14);
  close(descriptor);
  FAILS(fclose(file), EBADF);

  int kept = dup(1);
  CHECK(freopen("b", "w", stdout) == stdout && fileno(stdout) == 1 && printf("in ") == 3 && fflush(stdout) == 0);
  CHECK(dprintf(1, "b") == 1 && holds("b", "in b", 4) && dup2(kept, 1) == 1);
  puts("back");

  CHECK(close(0) == 0 && open("a", O_RDONLY) == 0 && !strcmp(fgets(line, sizeof line, stdin), "one\n"));
  file = fmemopen(line, sizeof line, "r");
  FAILS(fileno(file), EBADF);
  CHECK(dup(0) == kept + 1);
}
