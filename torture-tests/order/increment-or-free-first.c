// expect: undefined dangling-pointer-value
// expect: exit 0
#include <stdlib.h>
int *heap;
int drop(void) {
  free(heap);
  return 0;
}
int main(void) {
  int *cursor = heap = malloc(sizeof(int));
  return (cursor++, 0) + drop(); // <- here
}
