// expect: undefined uninitialized-read
// says: to end the string
#include <stdio.h>
#include <string.h>
int main(void) {
    char word[] = "level up", back[20];
    int n = strlen(word);
    for (int i = 0; i < n; i++) back[i] = word[n - 1 - i];
    printf("%s\n", back);
}
