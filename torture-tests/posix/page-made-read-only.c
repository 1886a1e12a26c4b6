// expect: undefined modify-library-result
#include <string.h>
#include <sys/mman.h>
#define PAGES(n, protection) mmap(0, n * 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
int main(void) {
  int *area = PAGES(1, PROT_READ);
  mprotect(area, 4096, PROT_READ | PROT_WRITE);
  area[0] = 1;
  mprotect(area, 4096, PROT_READ);
  area[1] = area[0]; // <- here
}
