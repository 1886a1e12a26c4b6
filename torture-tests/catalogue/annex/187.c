// expect: undefined invalid-library-argument
#include <stdlib.h>
static int compare(const void *a, const void *b) { return 0; }
int main(void) {
  int values[1];
  qsort(NULL, 0, sizeof(int), compare); // <- here
}
