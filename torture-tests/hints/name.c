// expect: undefined uninitialized-read
// says: make it an array
#include <stdio.h>
int main(void) {
    char *name;
    printf("Your name: ");
    scanf("%s", name);
    printf("Hello, %s\n", name);
}
