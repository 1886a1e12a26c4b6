// expect: exit 0
#include <threads.h>
struct queue { mtx_t lock; cnd_t filled; int length; };
int main(void) {
  struct queue jobs = {.length = 0};
  mtx_init(&jobs.lock, mtx_plain);
  cnd_init(&jobs.filled);
  mtx_lock(&jobs.lock);
  jobs.length++;
  cnd_signal(&jobs.filled);
  mtx_unlock(&jobs.lock);
}
