// expect: exit 22
#include <stdatomic.h>
#include <stdlib.h>
#include <threads.h>
static once_flag once = ONCE_FLAG_INIT;
static tss_t key;
static atomic_int destroyed;
static int created;
static void destroy(void *value) {
  if (tss_get(key)) abort();
  destroyed += *(int *)value;
  free(value);
}
static void create(void) { created += 2, tss_create(&key, destroy); }
static int work(void *unused) {
  call_once(&once, create);
  if (tss_get(key)) abort();
  tss_set(key, malloc(sizeof(int)));
  *(int *)tss_get(key) = 10;
  return created;
}
int main(void) {
  thrd_t threads[2];
  for (int i = 0; i < 2; i++) thrd_create(&threads[i], work, NULL);
  for (int i = 0; i < 2; i++) thrd_join(threads[i], NULL);
  tss_delete(key);
  return destroyed + created;
}
