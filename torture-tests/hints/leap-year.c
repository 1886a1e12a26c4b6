// expect: invalid
// says: `else` takes no condition
#include <stdio.h>
int main(void) {
    int year = 2024;
    double price = 7.5;
    if (year % 4 = 0) printf("leap\n");
    else (year % 4 != 0) {
        printf("common\n");
    }
}
