// expect: exit 0
#include "check.h"
#include <limits.h>
int main(void) {
  char here[PATH_MAX], text[PATH_MAX] = "";
  struct stat first, second;
  CHECK(getcwd(here, sizeof here) == here && here[0] == '/');
  IS_NULL(getcwd(text, 1), ERANGE);
  CHECK(mkdir("d", 0777) == 0 && mkdir("d/e/", 0777) == 0);
  FAILS(mkdir("d", 0777), EEXIST);
  FAILS(mkdir("x/y", 0777), ENOENT);
  put("d/f", "text");
  FAILS(open("d/f/", O_RDONLY), ENOTDIR);
  FAILS(open("d/f/g", O_RDONLY), ENOTDIR);
  FAILS(open("d/f", O_RDONLY | O_DIRECTORY), ENOTDIR);
  FAILS(open("d", O_WRONLY), EISDIR);
  FAILS(open("d/none/../f", O_RDONLY), ENOENT);
  FAILS(open("", O_RDONLY), ENOENT);
  FAILS(rmdir("d"), ENOTEMPTY);
  FAILS(rmdir("d/f"), ENOTDIR);
  FAILS(rmdir("d/e/."), EINVAL);
  FAILS(unlink("d/e"), EISDIR);
  FAILS(rename("d", "d/e/inner"), EINVAL);
  FAILS(rename("d/f", "d/e"), EISDIR);
  FAILS(rename("d/e", "d/f"), ENOTDIR);
  FAILS(link("d/e", "again"), EPERM);

  CHECK(link("d/f", "hard") == 0 && symlink("../f", "d/e/soft") == 0 && symlink("loop", "loop") == 0);
  CHECK(stat("hard", &first) == 0 && stat("d/e/soft", &second) == 0 && first.st_ino == second.st_ino && first.st_nlink == 2);
  CHECK(lstat("d/e/soft", &second) == 0 && S_ISLNK(second.st_mode) && second.st_size == 4);
  CHECK(readlink("d/e/soft", text, 3) == 3 && !strcmp(text, "../"));
  FAILS(readlink("hard", text, 3), EINVAL);
  FAILS(stat("loop", &first), ELOOP);
  FAILS(open("d/e/soft", O_RDONLY | O_NOFOLLOW), ELOOP);
  CHECK(realpath("d/./e//soft", text) && !strcmp(text + strlen(here), "/d/f"));
  CHECK(symlink("made", "dangling") == 0);
  put("dangling", "through");
  CHECK(holds("made", "through", 7) && unlink("dangling") == 0 && access("made", F_OK) == 0);

  int folder = open("d", O_RDONLY);
  FAILS(read(folder, text, 1), EISDIR);
  CHECK(chdir("d/e") == 0 && holds("soft", "text", 4) && renameat(folder, "e", AT_FDCWD, "../../moved") == 0);
  char *now = getcwd(NULL, 0);
  CHECK(!strcmp(now + strlen(here), "/moved") && holds("../hard", "text", 4));
  free(now);
  CHECK(unlink("soft") == 0 && remove("../moved") == 0);
  IS_NULL(getcwd(text, sizeof text), ENOENT);
  FAILS(creat("orphan", 0600), ENOENT);
  CHECK(fchdir(folder) == 0 && rename("f", "../hard") == 0 && unlinkat(folder, "f", 0) == 0 && holds("../hard", "text", 4));
}
