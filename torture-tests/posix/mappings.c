// expect: exit 0
#include "check.h"
#include <stdint.h>
#include <sys/mman.h>
int main(void) {
  char *pages = mmap(NULL, 5000, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK((uintptr_t)pages % 4096 == 0 && pages[8191] == 0 && madvise(pages, 5000, MADV_RANDOM) == 0);
  CHECK(mprotect(pages, 4096, PROT_READ | PROT_WRITE) == 0);
  FAILS(munmap(pages + 1, 5000), EINVAL);
  CHECK(munmap(pages, 5000) == 0);

  put("a", "abc");
  int reader = open("a", O_RDONLY), writer = open("a", O_RDWR);
  CHECK(mmap(NULL, 0, PROT_READ, MAP_PRIVATE, reader, 0) == MAP_FAILED && errno == EINVAL);
  CHECK(mmap(NULL, 3, PROT_READ, MAP_PRIVATE, reader, 1) == MAP_FAILED && errno == EINVAL);
  CHECK(mmap(NULL, 3, PROT_READ, MAP_PRIVATE, 99, 0) == MAP_FAILED && errno == EBADF);
  CHECK(mmap(NULL, 3, PROT_WRITE, MAP_SHARED, reader, 0) == MAP_FAILED && errno == EACCES);
  char *own = mmap(NULL, 3, PROT_READ | PROT_WRITE, MAP_PRIVATE, reader, 0);
  own[0] = 'X';
  CHECK(!strcmp(own, "Xbc") && munmap(own, 3) == 0 && holds("a", "abc", 3));

  char *shared = mmap(NULL, 3, PROT_READ | PROT_WRITE, MAP_SHARED, writer, 0);
  shared[1] = 'Y';
  CHECK(msync(shared, 3, MS_SYNC) == 0 && holds("a", "aYc", 3));
  CHECK(write(writer, "Z", 1) == 1 && close(writer) == 0 && !strcmp(shared, "ZYc"));
  shared[2] = '!';
  CHECK(munmap(shared, 3) == 0 && holds("a", "ZY!", 3));
  const char *view = mmap(NULL, 3, PROT_READ, MAP_SHARED, reader, 0);
  CHECK(close(reader) == 0 && unlink("a") == 0 && !strcmp(view, "ZY!") && munmap((void *)view, 3) == 0);
}
