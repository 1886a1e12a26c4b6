// expect: exit 0
#include <stdlib.h>
struct node { struct node *next; };
int main(void) {
  struct node *head = calloc(1, sizeof *head);
  struct node *rest = head->next;
  free(head);
  return rest != NULL;
}
