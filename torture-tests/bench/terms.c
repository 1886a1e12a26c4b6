// Symbolic derivatives: tagged unions with counted references, a variadic constructor, and longjmp for errors.
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#ifndef SCALE
#define SCALE 100
#endif
enum kind { NUMBER, VARIABLE, SUM, PRODUCT };
struct term { enum kind kind; unsigned uses; union { long number; struct term *parts[2]; } as; };
static jmp_buf too_large;
static struct term *make(enum kind kind, ...) {
  struct term *term = malloc(sizeof *term);
  va_list rest;
  va_start(rest, kind);
  *term = (struct term){.kind = kind, .uses = 1};
  if (kind == NUMBER) term->as.number = va_arg(rest, long);
  for (int i = 0; kind >= SUM && i < 2; i++) term->as.parts[i] = va_arg(rest, struct term *);
  va_end(rest);
  return term;
}
static struct term *share(struct term *term) { return term->uses++, term; }
static void drop(struct term *term) {
  if (--term->uses > 0) return;
  for (int i = 0; term->kind >= SUM && i < 2; i++) drop(term->as.parts[i]);
  free(term);
}
static struct term *derive(struct term *term) {
  if (term->kind < SUM) return make(NUMBER, (long)(term->kind == VARIABLE));
  struct term *left = derive(term->as.parts[0]);
  struct term *right = derive(term->as.parts[1]);
  if (term->kind == PRODUCT) {
    left = make(PRODUCT, left, share(term->as.parts[1]));
    right = make(PRODUCT, share(term->as.parts[0]), right);
  }
  return make(SUM, left, right);
}
static long value(const struct term *term, long x) {
  if (term->kind < SUM) return term->kind == NUMBER ? term->as.number : x;
  long left = value(term->as.parts[0], x);
  long right = value(term->as.parts[1], x);
  if (left > 100000000) longjmp(too_large, 1);
  return term->kind == SUM ? left + right : left * right;
}
int main(void) {
  static long total;
  for (volatile int pass = 0; pass < SCALE / 2; pass++) {
    struct term *volatile term = make(NUMBER, 1L);
    for (long i = 0; i < 6; i++) {
      struct term *factor = make(VARIABLE);
      term = make(PRODUCT, term, make(SUM, factor, make(NUMBER, i)));
    }
    for (int order = 0; order < 3; order++) {
      struct term *next = derive(term);
      drop(term);
      term = next;
    }
    for (volatile int x = 0; x < 10; x++)
      if (!setjmp(too_large)) total += value(term, x * (pass % 20));
    drop(term);
  }
  printf("%ld\n", total);
}
