// expect: undefined use-after-free
#include <stdlib.h>
struct node { struct node *next; };
int main(void) {
  struct node *head = calloc(1, sizeof *head);
  free(head);
  struct node *rest = head->next; // <- here
  return rest != NULL;
}
