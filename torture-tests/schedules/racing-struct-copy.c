// flags: --allow data-race --model sc
// expect: exit 0
// expect: exit 1
// expect: exit 3
#include <pthread.h>
struct pair { int a, b; } shared;
void *writer(void *arg) {
  shared.a = 1;
  shared.b = 2;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, writer, NULL);
  struct pair copy = shared;
  pthread_join(t, NULL);
  return copy.a + copy.b;
}
