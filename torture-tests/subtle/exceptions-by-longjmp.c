// expect: exit 0
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
struct handler { jmp_buf point; struct handler *outer; volatile int code; };
static struct handler *top;
static void throw(int code) { top->code = code; longjmp(top->point, 1); }
static int attempt(void (*body)(int), int argument) {
  struct handler h;
  h.outer = top;
  h.code = 0;
  top = &h;
  if (setjmp(h.point) == 0) body(argument);
  top = h.outer;
  return h.code;
}
static void fail(int depth) {
  char scratch[depth + 1];
  memset(scratch, 0, sizeof scratch);
  if (depth == 0) throw(1);
  throw(attempt(fail, depth - 1) + 1);
}
static jmp_buf retry;
int main(void) {
  char *volatile buffer = NULL;
  volatile int tries = 0;
  int unchanged = 3, rewritten = 0;
  setjmp(retry);
  free(buffer);
  buffer = malloc(4);
  rewritten = tries;
  if (++tries < 3) longjmp(retry, 1);
  free(buffer);
  return attempt(fail, unchanged) != 4 || rewritten != 2;
}
