// A hash table of strings that grows: strdup, strcmp, tombstones and rehashing.
#define _POSIX_C_SOURCE 200809L
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef SCALE
#define SCALE 100
#endif
struct entry { char *key; uint64_t hash; int count; };
struct table { struct entry *entries; size_t capacity, used; };
static char gone[] = "";
static uint64_t hash_of(const char *text) {
  uint64_t hash = 5381;
  while (*text) hash = hash * 33 + (unsigned char)*text++;
  return hash ^ hash >> 29;
}
static struct entry *find(const struct table *table, const char *key, uint64_t hash) {
  for (size_t at = hash & (table->capacity - 1);; at = (at + 1) & (table->capacity - 1)) {
    struct entry *entry = &table->entries[at];
    if (!entry->key || (entry->key != gone && entry->hash == hash && strcmp(entry->key, key) == 0)) return entry;
  }
}
static void grow(struct table *table) {
  struct table larger = {calloc(2 * table->capacity, sizeof(struct entry)), 2 * table->capacity, 0};
  for (size_t i = 0; i < table->capacity; i++) {
    struct entry old = table->entries[i];
    if (old.key && old.key != gone) *find(&larger, old.key, old.hash) = old, larger.used++;
  }
  free(table->entries);
  *table = larger;
}
int main(void) {
  unsigned seed = 3, check = 0;
  for (int pass = 0; pass < SCALE / 10; pass++) {
    struct table table = {calloc(8, sizeof(struct entry)), 8, 0};
    for (int i = 0; i < 10000; i++) {
      char word[8];
      int length = 0;
      seed = seed * 1664525u + 1013904223u;
      for (unsigned rest = seed >> 20; rest; rest /= 26) word[length++] = (char)('a' + rest % 26);
      word[length] = 0;
      uint64_t hash = hash_of(word);
      struct entry *entry = find(&table, word, hash);
      if (!entry->key) *entry = (struct entry){strdup(word), hash, 0}, table.used++;
      check += (unsigned)++entry->count;
      if (entry->count == 4) free(entry->key), entry->key = gone;
      if (2 * table.used > table.capacity) grow(&table);
    }
    for (size_t i = 0; i < table.capacity; i++)
      if (table.entries[i].key != gone) free(table.entries[i].key);
    free(table.entries);
  }
  printf("%u\n", check);
}
