// expect: undefined data-race
// 7.11.1.1p5: `isalpha` is affected by the locale.
#include <ctype.h>
#include <locale.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static void *work(void *arg) {
  setlocale(LC_ALL, "C");
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  if (!isalpha('a')) abort();
  pthread_join(t, 0);
}
