// flags: -Wall
// expect: undefined missing-return-value
// says: pass the length too
#include <stdio.h>
int sum(int a[]) {
    int total = 0;
    for (int i = 0; i < sizeof(a) / sizeof(a[0]); i++) total += a[i];
    return total;
}
int largest(int a, int b) { if (a > b) return a; }
int main(void) {
    int a[] = {1, 2, 3, 4};
    printf("%d\n", sum(a));
    printf("%d\n", largest(1, 2));
}
