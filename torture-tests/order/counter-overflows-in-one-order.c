// expect: exit 0
// expect: undefined signed-overflow
#include <limits.h>
static int level = INT_MAX;
static int down(void) { level--; return 0; }
static int up(void) { level++; return 0; } // <- here
int main(void) { return down() + up(); }
