// flags: -pedantic-errors
// expect: undefined reserved-macro-name
#ifndef _LIST_H
#define _LIST_H // <- here
struct list { struct list *next; };
#endif
int main(void) { return 0; }
