// expect: exit 3 stdout ".,. /,/ //,/ /,/ .,a .,a /,a //,a a,b /a,b.c paths-and-complaints: file 1: No such file or directory\npaths-and-complaints: done\n"
#include <err.h>
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
int main(void) {
  stderr = stdout;
  const char *paths[] = {"", "/", "//", "///", "a", "a/", "/a", "//a", "a//b//", "/a/b.c"};
  for (int i = 0; i < 10; i++) {
    char one[9], other[9];
    printf("%s", dirname(strcpy(one, paths[i])));
    printf(",%s ", basename(strcpy(other, paths[i])));
  }
  errno = ENOENT;
  warn("file %d", 1);
  errx(3, "%s", "done");
}
