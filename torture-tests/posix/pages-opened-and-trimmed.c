// expect: exit 6
#include <string.h>
#include <sys/mman.h>
#define PAGES(n, protection) mmap(0, n * 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
int main(void) {
  char *area = PAGES(3, PROT_NONE);
  munmap(area, 4096), munmap(area + 8192, 4096);
  mprotect(area + 4096, 4096, PROT_READ | PROT_WRITE);
  area[4096] = area[8191] + 7;
  int result = area[4096] + mprotect(area, 8192, PROT_READ);
  return result + munmap(area + 4096, 4096);
}
