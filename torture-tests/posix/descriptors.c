// expect: exit 0
#include "check.h"
#include <sys/uio.h>
int main(void) {
  char bytes[8] = "";
  FAILS(open("a", O_RDONLY), ENOENT);
  int a = open("a", O_RDWR | O_CREAT | O_EXCL, 0666), twin = dup(a);
  CHECK(a == 3 && twin == 4);
  FAILS(open("a", O_RDWR | O_CREAT | O_EXCL, 0666), EEXIST);
  CHECK(write(a, "abc", 3) == 3 && lseek(twin, 0, SEEK_CUR) == 3);
  CHECK(lseek(a, 2, SEEK_END) == 5 && write(twin, "z", 1) == 1 && holds("a", "abc\0\0z", 6));
  CHECK(pwrite(a, "B", 1, 1) == 1 && pread(a, bytes, 2, 0) == 2 && !strcmp(bytes, "aB"));
  CHECK(lseek(a, 0, SEEK_CUR) == 6 && read(a, bytes, 8) == 0);
  FAILS(lseek(a, -7, SEEK_CUR), EINVAL);
  FAILS(lseek(a, 0, 9), EINVAL);
  FAILS(pread(a, bytes, 1, -1), EINVAL);
  CHECK(ftruncate(a, 2) == 0 && truncate("a", 3) == 0 && holds("a", "aB", 3) && fsync(a) == 0);

  int appender = open("a", O_WRONLY | O_APPEND | O_CLOEXEC);
  CHECK(lseek(appender, 0, SEEK_SET) == 0 && write(appender, "!", 1) == 1 && holds("a", "aB\0!", 4));
  FAILS(read(appender, bytes, 1), EBADF);
  CHECK((fcntl(appender, F_GETFL) & (O_ACCMODE | O_APPEND)) == (O_WRONLY | O_APPEND));
  CHECK(fcntl(appender, F_GETFD) == FD_CLOEXEC && fcntl(a, F_GETFD) == 0);
  CHECK(fcntl(appender, F_DUPFD, 20) == 20 && fcntl(20, F_GETFD) == 0);
  CHECK(fcntl(20, F_SETFL, 0) == 0 && !(fcntl(appender, F_GETFL) & O_APPEND));
  struct flock lock = {.l_type = F_RDLCK};
  FAILS(fcntl(appender, F_SETLK, &lock), EBADF);
  CHECK(fcntl(a, F_SETLK, &lock) == 0 && fcntl(a, F_GETLK, &lock) == 0 && lock.l_type == F_UNLCK);

  CHECK(close(a) == 0 && dup2(twin, twin) == twin && dup2(twin, 20) == 20 && dup(twin) == a);
  FAILS(dup2(99, 5), EBADF);
  FAILS(dup3(a, a, 0), EINVAL);
  FAILS(close(99), EBADF);
  CHECK(unlink("a") == 0 && lseek(20, 0, SEEK_SET) == 0);
  struct iovec out[] = {{"12", 2}, {NULL, 0}, {"345", 3}}, in[] = {{bytes, 1}, {bytes + 2, 6}};
  CHECK(writev(a, out, 3) == 5 && lseek(a, 0, SEEK_SET) == 0 && readv(a, in, 2) == 5 && !strcmp(bytes, "1B2345"));

  int zero = open("/dev/zero", O_RDWR), null = open("/dev/null", O_RDWR);
  CHECK(read(zero, bytes, 8) == 8 && bytes[0] == 0 && write(null, "x", 1) == 1 && read(null, bytes, 1) == 0);
  CHECK(!isatty(null) && errno == ENOTTY && sysconf(_SC_PAGESIZE) == getpagesize());
}
