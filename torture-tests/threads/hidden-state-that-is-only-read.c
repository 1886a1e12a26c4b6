// expect: exit 0
// The locale and the environment are set before there are threads, and results that the library owns are shared.
#include <ctype.h>
#include <locale.h>
#include <string.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static void look(void) {
  if (!isalpha(*getenv("A")) || !*strerror(2) || !*setlocale(LC_ALL, 0)) abort();
}
static void *work(void *arg) {
  look();
  return arg;
}
int main(void) {
  pthread_t t;
  setlocale(LC_ALL, "C.UTF-8");
  setenv("A", "b", 1);
  pthread_create(&t, 0, work, 0);
  look();
  pthread_join(t, 0);
}
