// expect: undefined data-race
// A state lies between the first join and the read, and it must remember the store that the joined thread may not have made.
#include <pthread.h>
#include <stdatomic.h>
static atomic_int next;
static int data;
static int sum;
static int twice(void) { return sum *= 2; }
static int again(void) { return sum += 1; }
static void *skip(void *arg) { return next++ ? arg : 0; }
static void *work(void *arg) { if (next++ == 0) data = 0; return arg; }
int main(void) {
  pthread_t other, a, b;
  pthread_create(&other, 0, skip, 0);
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, 0);
  pthread_join(other, 0);
  pthread_join(a, 0);
  (void)(twice() + again());
  int seen = data;
  pthread_join(b, 0);
  return seen;
}
