// reference: too large, its loops have too many orders of evaluation
// expect: undefined restrict-violation
// Each promise is kept until it is hot.
#include <cexplore.h>
#include <string.h>
static int cells[40];
struct view { int *restrict data; };
struct three { int all[3]; };
static void add(int *restrict to, const int *restrict from, int n) { for (int i = 0; i < n; i++) to[i] += from[i]; }
static void clear(char *restrict first, char *rest, int n) { *first = 1; memset(rest, 0, n); }
static void in_member(struct view *view, int *other, int n) {
  for (int i = 0; i < n; i++) other[i] = 1;
  for (int i = 0; i < n; i++) view->data[i]++;
}
static void in_block(int *other) {
  for (int i = 0; i < 4; i++) { int *restrict own = cells + i; *own = 1; *other = 2; }
}
static int whole(struct three *restrict to, struct three *from) { to->all[2] = 1; struct three own = *from; return *own.all; }
int main(void) {
  static struct three threes[2];
  for (int i = 0; i < 4; i++) {
    int k = i < 3 ? 0 : cexplore_choose(0, 5);
    add(cells, cells + 20 - (k == 1), 20);
    clear((char *)cells + 5 - (k == 2), (char *)cells, 5);
    in_member(&(struct view){cells}, cells + 9 - (k == 3), 9);
    in_block(cells + 4 - (k == 4));
    whole(threes, threes + (k != 5));
  }
}
