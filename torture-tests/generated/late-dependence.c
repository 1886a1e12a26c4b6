// expect: exit 9
// expect: exit 12
// expect: exit 20
// expect: exit 23
// The order of each pair of calls matters only in the last round.
#include <string.h>
static int cells[40];
static int fill(int *p, int n) { for (int i = 0; i < n; i++) p[i] = i + 1; return 0; }
static int sum(int *p, int n) { int total = 0; for (int i = 0; i < n; i++) total += p[i]; return total; }
static int clear(char *s) { memset(s, 0, 2); return 0; }
static int length(char *s) { return strlen(s); }
int main(void) {
  char texts[2][4];
  int total = 0;
  for (int i = 0; i < 4; i++) {
    memcpy(texts, "abc\0abc", 8);
    total += fill(cells, 8 + i) + sum(cells + (i < 3 ? 12 : 10), 20);
    total += clear(texts[0]) + length(texts[i < 3]);
  }
  return total;
}
