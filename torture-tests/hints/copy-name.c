// expect: invalid
// says: single quotes
// says: with `strcpy`
#include <stdio.h>
struct student { char name[20]; int age; };
int main(void) {
    struct student s;
    char grade = "A";
    char city[10];
    s.name = "Ada";
    city = 'Paris';
    s.age = 19;
    printf("%s %d %c\n", s.name, s.age, grade);
}
