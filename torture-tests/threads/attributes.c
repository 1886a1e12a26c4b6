// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <pthread.h>
int main(void) {
  pthread_attr_t attributes;
  size_t size;
  int state;
  pthread_attr_init(&attributes);
  assert(pthread_attr_getdetachstate(&attributes, &state) == 0 && state == PTHREAD_CREATE_JOINABLE);
  assert(pthread_attr_setdetachstate(&attributes, 9) == EINVAL && pthread_attr_setstacksize(&attributes, 1) == EINVAL);
  assert(pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS) == ENOTSUP);
  assert(pthread_attr_setstacksize(&attributes, 2 * PTHREAD_STACK_MIN) == 0);
  assert(pthread_attr_getstacksize(&attributes, &size) == 0 && size == 2 * PTHREAD_STACK_MIN);
  return pthread_attr_destroy(&attributes);
}
