// expect: undefined invalid-condition-use
#include <threads.h>
struct queue { mtx_t lock; cnd_t filled; int length; };
int main(void) {
  struct queue jobs = {.length = 0};
  mtx_init(&jobs.lock, mtx_plain);
  mtx_lock(&jobs.lock);
  jobs.length++;
  cnd_signal(&jobs.filled); // <- here
  mtx_unlock(&jobs.lock);
}
