// flags: --allow data-race
// expect: exit 0
// expect: exit 1
#include <pthread.h>
#include <string.h>
char text[2];
void *writer(void *arg) {
  text[0] = 'a';
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, writer, NULL);
  int length = strlen(text);
  pthread_join(t, NULL);
  return length;
}
