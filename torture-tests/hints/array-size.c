// expect: invalid
// says: the macro `SIZE` brings a `;`
#include <stdio.h>
#include <stdlib.h>
#define SIZE 10;
int main(void) {
    int a[SIZE];
    for (int i = 0; i < SIZE; i++) a[i] = i;
    return a[0];
}
