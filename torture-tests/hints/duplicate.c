// expect: undefined out-of-bounds
// says: one byte more than its length
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    const char *word = "hello";
    char *copy = malloc(strlen(word));
    strcpy(copy, word);
    puts(copy);
    free(copy);
}
