// expect: undefined out-of-bounds
#include <string.h>
#include <sys/mman.h>
#define PAGES(n, protection) mmap(0, n * 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
int main(void) {
  char *area = PAGES(2, PROT_READ | PROT_WRITE);
  mprotect(area + 4096, 4096, PROT_NONE);
  memset(area + 4094, 'a', 2);
  return strlen(area + 4094); // <- here
}
