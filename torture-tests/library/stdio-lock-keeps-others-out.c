// expect: exit 0 stdout "[ab]1"
// expect: exit 0 stdout "1[ab]"
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
static void say(const char *format, ...) {
  va_list rest;
  va_start(rest, format);
  vprintf(format, rest);
  va_end(rest);
}
static void *interrupt(void *unused) {
  say("%d", 1);
  return unused;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, interrupt, NULL);
  flockfile(stdout);
  putchar('[');
  if (ftrylockfile(stdout) == 0) printf("ab");
  funlockfile(stdout);
  putchar_unlocked(']');
  funlockfile(stdout);
  return pthread_join(other, NULL);
}
