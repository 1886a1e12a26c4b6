// expect: invalid
// says: a type of its own
// says: without their types
// says: its name alone
// says: is a `,` missing
// says: one pair of parentheses
// says: written `>=`
#include <stdio.h>
int add(int a, b) { return a + b; }
int main(void) {
    int total = add(int 1, int 2);
    int a[] = {1,2};
    add(a[], 2);
    printf("Total: " total);
    if total > 2 { puts("big"); }
    if (total > 1) && (total < 5) puts("mid");
    if (total => 2 and total < 4) puts("x");
}
