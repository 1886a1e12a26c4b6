// expect: undefined out-of-bounds
// reference: too large, so that the loop becomes generated code
#include <string.h>
#include <sys/mman.h>
#define PAGES(n, protection) mmap(0, n * 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
int main(void) {
  char *area = PAGES(2, PROT_READ | PROT_WRITE);
  for (int i = 0; i < 50000; i++) {
    if (i == 49999) mprotect(area + 4096, 1, PROT_NONE);
    area[4096] = 1; // <- here
  }
}
