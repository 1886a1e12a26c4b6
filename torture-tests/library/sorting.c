// expect: exit 0
// reference: too large, the orders of its operands make over 25,000 states
#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 100 };
struct item { char key; int position; const char *name; };
static struct item items[COUNT];

static int by_key(const void *left, const void *right) {
  return ((const struct item *)left)->key - ((const struct item *)right)->key;
}

static int by_text(const void *left, const void *right) {
  return strcmp(*(char *const *)left, *(char *const *)right);
}

static int scaled(const void *left, const void *right, void *factor) {
  return (*(const int *)left - *(const int *)right) * *(int *)factor;
}

int main(void) {
  for (int i = 0; i < COUNT; i++) items[i] = (struct item){i * 37 % 10 * 2, i, "item"};
  qsort(items, COUNT, sizeof *items, by_key);
  for (int i = 1; i < COUNT; i++) {
    assert(items[i - 1].key < items[i].key || items[i - 1].position < items[i].position);
    assert(items[i].key == i / 10 * 2 && items[i].name[0] == 'i');
  }
  for (struct item sought = {-1}; sought.key < 21; sought.key++) {
    struct item *found = bsearch(&sought, items, COUNT, sizeof *items, by_key);
    assert(sought.key % 2 == 0 && sought.key < 20 ? found->key == sought.key : !found);
  }
  assert(!bsearch(items, items, 0, sizeof *items, by_key));

  char **words = malloc(3 * sizeof *words);
  words[0] = "pear", words[1] = "apple", words[2] = "fig";
  qsort(words, 0, sizeof *words, by_text);
  qsort(words, 3, sizeof *words, by_text);
  assert(*words[0] == 'a' && *words[1] == 'f' && *words[2] == 'p');
  free(words);

  int numbers[] = {2, 3, 1}, descending = -1;
  qsort_r(numbers, 3, sizeof *numbers, scaled, &descending);
  assert(numbers[0] == 3 && numbers[2] == 1);
}
