// reference: too large, its loops have too many orders of evaluation
// expect: exit 0 stdout "21649e25"
// Every length and every place in an array that ends at its null, or has none.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char full[9] = "abcdefgh\377", ended[9] = "abcd\0fgh";
static int place(const char *found, const char *start) { return found ? found - start : -1; }
static int sign(int difference) { return (difference > 0) - (difference < 0); }
int main(void) {
  unsigned hash = 0;
  for (int at = 0; at < 9; at++) {
    int rest = 9 - at;
    char *heap = malloc(rest), *twin = strdup(ended + at);
    strcpy(heap, ended + at);
    int results[] = {
        strlen(heap), sign(strcmp(heap, twin)), sign(strcoll(twin, "cd")),
        sign(strncmp(full + at, ended + at, rest)), sign(strncmp(full, ended, at)),
        sign(memcmp(full + at, ended + at, rest)), place(strchr(heap, 0), heap), place(strchr(heap, 'g' + 256), heap),
        place(memchr(full + at, -1, rest), full), place(memchr(ended, 'g', at), ended),
    };
    for (int i = 0; i < 10; i++) hash = 31 * hash + results[i];
    memset(heap, at, rest);
    memmove(heap + 1, heap, rest - 1);
    memcpy(twin, heap, strlen(twin) + 1);
    free(realloc(twin, at + 1));
    free(heap);
  }
  printf("%x", hash);
}
