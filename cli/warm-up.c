/* Uses what most programs use, so that the code cache covers it: see warm-up.ts. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

typedef struct node {
  struct node *next;
  char name[8];
} node;

enum side { LEFT, RIGHT };

static int calls;

static int count(enum side side) {
  switch (side) {
  case LEFT:
    return ++calls;
  default:
    return calls *= 2;
  }
}

int main(int argc, char **argv) {
  const int numbers[] = {1, 2, 3};
  node *head = malloc(sizeof *head);
  long sum = 0;
  assert(head != NULL && argv[argc] == NULL);
  head->next = NULL;
  strcpy(head->name, "head");
  for (size_t i = 0; i < COUNT(numbers); i++) sum += numbers[i] > 1 ? numbers[i] : -1;
  while (sum > 3) sum--;
  if (head->name[0] == 'h') puts("hello");
  printf("%s %ld %.1f %d\n", head->name, sum, (double)sum / 2, count(LEFT) + count(RIGHT));
  free(head);
  return 0;
}
