// expect: exit 0
// expect: undefined out-of-bounds
#include <string.h>
#include <sys/mman.h>
#define PAGES(n, protection) mmap(0, n * 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
int main(void) {
  char *area = PAGES(1, PROT_READ);
  return area[0] + mprotect(area, 4096, PROT_NONE); // <- here
}
