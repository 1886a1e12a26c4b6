// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
int main(void) {
  volatile size_t huge = SIZE_MAX;
  assert(!malloc(huge) && errno == ENOMEM && !calloc(huge / 2, 4));

  int target = 5, **slots = calloc(2, sizeof *slots);
  assert(slots[1] == NULL);
  slots[0] = &target;
  assert(!realloc(slots, huge));
  slots = realloc(slots, 100 * sizeof *slots);
  assert(*slots[0] == 5);
  assert(realloc(slots, 0) == NULL);

  void *empty = malloc(0), *page;
  assert(empty && posix_memalign(&page, 24, 8) == EINVAL && posix_memalign(&page, 256, 8) == 0);
  char *line = aligned_alloc(64, 10), *scratch = alloca(3);
  assert((uintptr_t)page % 256 == 0 && (uintptr_t)line % 64 == 0);
  scratch[2] = 1;
  free(empty);
  free(page);
  free(line);
  free(NULL);
}
