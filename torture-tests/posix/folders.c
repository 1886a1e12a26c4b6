// expect: exit 0
#include "check.h"
#include <dirent.h>
int main(void) {
  char name[] = "dirXXXXXX", file[] = "fileXXXXXX.c", other[] = "fileXXXXXX.c", bad[] = "XXXXX";
  struct stat status;
  CHECK(mkdtemp(name) == name && chdir(name) == 0 && mkdir("inner", 0700) == 0);
  int descriptor = mkstemps(file, 2);
  CHECK(write(descriptor, "x", 1) == 1 && holds(file, "x", 1) && !strcmp(file + 10, ".c"));
  CHECK(stat(file, &status) == 0 && (status.st_mode & 0777) == 0600);
  CHECK(mkstemps(other, 2) >= 0 && strcmp(file, other));
  FAILS(mkstemp(bad), EINVAL);
  IS_NULL(opendir(file), ENOTDIR);
  IS_NULL(opendir("none"), ENOENT);

  DIR *folder = opendir(".");
  int folders = 0, files = 0;
  for (struct dirent *entry; (entry = readdir(folder));) {
    CHECK(fstatat(dirfd(folder), entry->d_name, &status, 0) == 0);
    CHECK(entry->d_type == (S_ISDIR(status.st_mode) ? DT_DIR : DT_REG));
    if (entry->d_type == DT_DIR) folders++;
    else files += entry->d_ino == status.st_ino && unlink(entry->d_name) == 0;
  }
  CHECK(folders == 3 && files == 2);
  rewinddir(folder);
  readdir(folder);
  long place = telldir(folder);
  strcpy(file, readdir(folder)->d_name);
  CHECK(readdir(folder) && !readdir(folder));
  seekdir(folder, place);
  CHECK(!strcmp(file, readdir(folder)->d_name));
  descriptor = dirfd(folder);
  CHECK(closedir(folder) == 0);
  FAILS(close(descriptor), EBADF);
}
