// expect: undefined invalid-library-argument
// says: not given that argument.*after `--`
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char *argv[]) {
    int n = atoi(argv[1]);
    printf("%d\n", n * n);
}
