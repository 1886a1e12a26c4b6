// expect: diverges
// says: `scanf` stored nothing, because standard input is empty
#include <stdio.h>
int main(void) {
    int guess = 0, secret = 7;
    while (guess != secret) scanf("%d", &guess);
    puts("Right!");
}
