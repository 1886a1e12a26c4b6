// flags: -std=c99 -pedantic-errors
// expect: exit 0
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static int index, random, alloca, setenv, clock_gettime, timespec_get, uint;
int main(void) {
  assert(isdigit('1'));
  return index + random + alloca + setenv + clock_gettime + timespec_get + uint;
}
