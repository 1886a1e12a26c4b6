// expect: undefined out-of-bounds
// says: one `struct node` needs 16.*not of a pointer
#include <stdio.h>
#include <stdlib.h>
struct node { int value; struct node *next; };
int main(void) {
    struct node *head = malloc(sizeof(struct node *));
    head->value = 1;
    head->next = NULL;
    printf("%d\n", head->value);
    free(head);
}
