// expect: undefined invalid-stream
// says: `fopen` yields when it fails
#include <stdio.h>
int main(void) {
    FILE *f = fopen("scores.txt", "r");
    int score, total = 0;
    while (!feof(f)) {
        fscanf(f, "%d", &score);
        total += score;
    }
    printf("%d\n", total);
    fclose(f);
}
