// expect: invalid
// says: every dimension but the first
// says: constant length
// says: sizeof a / sizeof
#include <stdio.h>
void show(int m[][], int rows) {
    for (int i = 0; i < rows; i++) printf("%d\n", m[i][0]);
}
int main(void) {
    int n = 3;
    int counts[n] = {0};
    int m[2][2] = {{1, 2}, {3, 4}};
    show(m, 2);
    return m.length;
}
