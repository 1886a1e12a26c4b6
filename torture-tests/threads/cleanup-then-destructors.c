// expect: exit 0 stdout "popped inner outer key key key key "
#include <pthread.h>
#include <stdio.h>
static pthread_key_t key;
static void say(void *word) { printf("%s ", (char *)word); }
static void persist(void *word) { say(word), pthread_setspecific(key, word); }
static void leave(void) {
  char word[] = "inner";
  pthread_cleanup_push(say, word);
  pthread_exit(NULL);
  pthread_cleanup_pop(0);
}
static void *work(void *unused) {
  pthread_setspecific(key, "key");
  pthread_cleanup_push(say, "outer");
  pthread_cleanup_push(say, "dropped");
  pthread_cleanup_push(say, "popped");
  pthread_cleanup_pop(1);
  pthread_cleanup_pop(0);
  leave();
  pthread_cleanup_pop(0);
  return NULL;
}
int main(void) {
  pthread_t other;
  pthread_key_create(&key, persist);
  pthread_setspecific(key, "main returns, so this is not destroyed");
  pthread_create(&other, NULL, work, NULL);
  pthread_join(other, NULL);
}
