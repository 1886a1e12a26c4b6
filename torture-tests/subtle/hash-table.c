// expect: exit 0
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct entry { const char *key; void *value; struct entry *next; };
struct table { struct entry **buckets; size_t size; };
static struct entry **find(struct table *t, const char *key) {
  size_t hash = 5381;
  for (const unsigned char *c = (const unsigned char *)key; *c; c++) hash = hash * 33 + *c;
  struct entry **slot = &t->buckets[hash % t->size];
  while (*slot && strcmp((*slot)->key, key)) slot = &(*slot)->next;
  return slot;
}
static int get(struct table *t, const char *key, void **value) {
  struct entry *e = *find(t, key);
  return e && (*value = e->value, 1);
}
static void grow(struct table *t) {
  struct table bigger = {calloc(2 * t->size, sizeof *t->buckets), 2 * t->size};
  for (size_t i = 0; i < t->size; i++)
    for (struct entry *e = t->buckets[i], *next; e; e = next) next = e->next, e->next = NULL, *find(&bigger, e->key) = e;
  free(t->buckets);
  *t = bigger;
}
static void dispose(void *pointer) { void **slot = pointer; free(*slot); *slot = NULL; }
int main(void) {
  static struct entry entries[3] = {{"one", (void *)(intptr_t)1}, {"two"}, {"three"}};
  int two = 2, *found;
  entries[1].value = &two;
  struct table *t = malloc(sizeof *t);
  *t = (struct table){calloc(1, sizeof *t->buckets), 1};
  for (int i = 0; i < 3; i++) *find(t, entries[i].key) = &entries[i], grow(t);
  void *one;
  int failed = !get(t, "two", (void **)&found) || *found != 2 || !get(t, "one", &one) || (intptr_t)one != 1;
  dispose(&t->buckets);
  failed |= t->buckets != NULL;
  dispose(&t);
  return failed || t;
}
