// expect: exit 0
// Store buffering with seq_cst throughout: giving the object a new value by a plain store does not undo the order.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static atomic_int x, y, users = 2;
static int saw_y;
static void drop(void) {
  if (atomic_fetch_sub_explicit(&users, 1, memory_order_acq_rel) == 1) atomic_init(&x, 5);
}
static void *other(void *arg) {
  x = 1;
  drop();
  saw_y = y;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, other, 0);
  y = 1;
  int saw_x = x;
  drop();
  pthread_join(t, 0);
  return !saw_x && !saw_y;
}
