// reference: too large, its loops have too many orders of evaluation
// expect: exit 0 stdout "616"
// More frames than the arena's stack holds, and each way of leaving one or of keeping something in it.
#include <alloca.h>
#include <setjmp.h>
#include <stdio.h>
static jmp_buf top;
static int depth(int n) { int own = n, *p = &own; return n ? depth(n - 1) + *p % 2 : 0; }
static int dive(int n, int *outer) { int own[2] = {n, *outer}; if (n == 0) longjmp(top, 1); return dive(n - 1, own) + 1; }
static int sized(int n) { int all[n]; char *more = alloca(n); all[n - 1] = more[n - 1] = n; return all[n - 1] + more[n - 1]; }
static int threaded(const char *code) {
  static void *const labels[] = {&&add, &&twice, &&end};
  int total = 0;
  goto *labels[(int)*code++];
add: { int one = 1, *p = &one; total += *p; goto *labels[(int)*code++]; }
twice: { int pair[2] = {total, total}; total = pair[0] + pair[1]; goto *labels[(int)*code++]; }
end: return total;
}
int main(void) {
  volatile int total = depth(1200);
  for (volatile int i = 1; i < 4; i++) {
    if (!setjmp(top)) dive(20 * i, &(int){0});
    total += sized(i) + threaded("\0\1\0\1\2" + i);
  }
  printf("%d", total);
}
