// expect: exit 0 stdout "a\nb\n"
// expect: exit 0 stdout "b\na\n"
#include <stdio.h>
#include <threads.h>
static int greetings;
static int greet(void *word) {
  flockfile(stdout);
  greetings++;
  fputs(word, stdout);
  putchar('\n');
  funlockfile(stdout);
  return 0;
}
int main(void) {
  thrd_t other;
  thrd_create(&other, greet, "a");
  greet("b");
  return thrd_join(other, NULL);
}
