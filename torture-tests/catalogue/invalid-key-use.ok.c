// expect: exit 0
#include <stdlib.h>
#include <threads.h>
int main(void) {
  tss_t buffer;
  tss_create(&buffer, free);
  tss_set(buffer, malloc(16));
  free(tss_get(buffer));
  tss_delete(buffer);
}
