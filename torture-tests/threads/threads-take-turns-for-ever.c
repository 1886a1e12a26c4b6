// expect: diverges
// Each spins, but each also lets the other go on.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static atomic_int turn;
static void play(int mine) {
  for (;;) {
    while (turn != mine) {}
    turn = !mine;
  }
}
static void *work(void *arg) {
  play(1);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  play(0);
  pthread_join(t, 0);
}
