// expect: invalid
// says: to compare, write `==`
// says: compared with `strcmp`
// says: use `fmod`
// says: a string is needed
#include <stdio.h>
int main(void) {
    char op[4] = "+";
    double a = 7, b = 2;
    int year = 4;
    if (year % 4 = 0) printf("leap\n");
    switch (op) {
        case "+": printf("%f\n", a + b); break;
    }
    printf("%f %f\n", a % b, a ^ 2);
    printf(year);
}
