// expect: exit 0
#include <stdlib.h>
#include <string.h>
struct player { char name[5]; int score; union { float rating; long rank; }; struct player *rival; };
static int by_score(const void *a, const void *b) {
  const struct player *x = a, *y = b;
  return (x->score > y->score) - (x->score < y->score);
}
static int by_name(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }
static int by_pointee(const void *a, const void *b) { return by_score(*(void *const *)a, *(void *const *)b); }
static void swap_bytes(void *a, void *b, size_t size) {
  for (char *x = a, *y = b, t; size--; x++, y++) t = *x, *x = *y, *y = t;
}
int main(void) {
  struct player *players = malloc(4 * sizeof *players), *order[4], key = {.score = 3};
  const char *names[] = {"dee", "al", "cy", "bo"};
  for (int i = 0; i < 4; i++) {
    strcpy(players[i].name, names[i]);
    players[i].score = 4 - i;
    if (i % 2) players[i].rating = i; else players[i].rank = i;
    players[i].rival = &key;
    order[i] = &players[i];
  }
  qsort(order, 4, sizeof *order, by_pointee);
  qsort(names, 4, sizeof *names, by_name);
  qsort(players, 4, sizeof *players, by_score);
  struct player *found = bsearch(&key, players, 4, sizeof key, by_score);
  swap_bytes(found, players, sizeof key);
  float *rating = &players->rating;
  int failed = *rating != 1 || players->rival != &key || names[0][0] != 'a' || order[0] != players + 3;
  free(players);
  return failed;
}
