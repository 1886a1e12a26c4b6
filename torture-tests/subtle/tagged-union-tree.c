// expect: exit 0
#include <stdlib.h>
typedef struct node node;
struct pair { node *left, *right; };
struct node { enum { NUMBER, SUM } tag; union { double number; struct pair pair; }; };
static node *make(node value) { node *n = malloc(sizeof *n); *n = value; return n; }
static void fold(node *n);
static double add(const struct pair *p) {
  fold(p->left);
  fold(p->right);
  double *left = &p->left->number, sum = *left + p->right->number;
  free(p->left);
  free(p->right);
  return sum;
}
static void fold(node *n) {
  if (n->tag == SUM) *n = (node){NUMBER, .number = add(&n->pair)};
}
int main(void) {
  node *two = make((node){NUMBER, .number = 2}), *three = make((node){.tag = NUMBER});
  three->number = 3;
  node *inner = make((node){SUM, .pair = {two, three}});
  node root = {SUM, .pair = {inner, make((node){NUMBER, {4}})}};
  fold(&root);
  return root.number != 9;
}
