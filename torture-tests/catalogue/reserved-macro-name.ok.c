// flags: -pedantic-errors
// expect: exit 0
#ifndef LIST_H
#define LIST_H
struct list { struct list *next; };
#endif
int main(void) { return 0; }
