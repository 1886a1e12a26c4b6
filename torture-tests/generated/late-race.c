// expect: undefined data-race
// The site has had these bytes before, when there was one thread.
#include <pthread.h>
static int cells[40];
static void fill(int *p, int n) { for (int i = 0; i < n; i++) p[i] = i; }
static void *lower(void *unused) { fill(cells, 20); return unused; }
int main(void) {
  for (int i = 0; i < 3; i++) {
    pthread_t thread;
    fill(cells, 40);
    pthread_create(&thread, 0, lower, 0);
    fill(cells + (i < 2 ? 20 : 19), 20);
    pthread_join(thread, 0);
  }
}
