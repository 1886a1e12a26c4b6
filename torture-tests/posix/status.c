// expect: exit 0
#include "check.h"
#include <sys/time.h>
#include <utime.h>
int main(void) {
  struct stat *status = malloc(sizeof *status), later;
  umask(022);
  put("a", "12345");
  CHECK(stat("a", status) == 0 && status->st_mode == (S_IFREG | 0644) && status->st_size == 5 && status->st_uid == getuid());
  CHECK(umask(077) == 022 && mkdir("d", 0777) == 0 && stat("d", &later) == 0 && later.st_mode == (S_IFDIR | 0700));
  CHECK(later.st_ino != status->st_ino && later.st_dev == status->st_dev);
  CHECK(stat("/dev/null", &later) == 0 && S_ISCHR(later.st_mode));
  FAILS(fstat(99, &later), EBADF);

  usleep(20000);
  put("a", "1");
  stat("a", &later);
  CHECK(later.st_mtime > status->st_mtime || later.st_mtim.tv_nsec > status->st_mtim.tv_nsec);
  CHECK(utime("a", &(struct utimbuf){5, 7}) == 0 && stat("a", &later) == 0 && later.st_atime == 5 && later.st_mtime == 7);
  CHECK(utimensat(AT_FDCWD, "a", (struct timespec[]){{0, UTIME_OMIT}, {8, 9}}, 0) == 0);
  CHECK(stat("a", &later) == 0 && later.st_atime == 5 && later.st_mtim.tv_nsec == 9);
  FAILS(utimes("a", ((struct timeval[]){{0, 1000000}, {0, 0}})), EINVAL);
  put("a", "2");
  CHECK(stat("a", &later) == 0 && later.st_mtime >= status->st_mtime);

  CHECK(chmod("a", 0400) == 0 && access("a", R_OK) == 0);
  FAILS(access("a", W_OK), EACCES);
  IS_NULL(fopen("a", "w"), EACCES);
  CHECK(chmod("d", 0500) == 0);
  FAILS(creat("d/b", 0600), EACCES);
  CHECK(chmod("d", 0600) == 0);
  FAILS(stat("d/b", &later), EACCES);
  int created = open("locked", O_WRONLY | O_CREAT, 0);
  CHECK(write(created, "x", 1) == 1 && unlink("locked") == 0 && fstat(created, &later) == 0 && later.st_nlink == 0);
  free(status);
}
