// expect: undefined invalid-attributes-use
#include <pthread.h>
int main(void) {
  pthread_mutex_t lock;
  pthread_mutexattr_t attributes;
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE); // <- here
  pthread_mutex_init(&lock, &attributes);
}
