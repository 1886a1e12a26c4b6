// expect: undefined invalid-key-use
#include <stdlib.h>
#include <threads.h>
int main(void) {
  tss_t buffer;
  tss_create(&buffer, free);
  tss_set(buffer, malloc(16));
  tss_delete(buffer);
  free(tss_get(buffer)); // <- here
}
