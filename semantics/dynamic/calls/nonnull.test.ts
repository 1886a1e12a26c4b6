import { twinTable } from "../../../torture-tests/tables.js";

twinTable(
  "#include <stdlib.h>\n#include <threads.h>\n#define A(...) __attribute__((__VA_ARGS__))\nstatic int x, *none;",
  "null-for-nonnull",
  `
  A(nonnull) void f(int n, int *p) {} MAIN f(0, «none¦&x»);
  A(__nonnull__(1, «2¦3»)) void f(int *p, int *q, int *r) {} MAIN f(&x, none, &x);
  void f(int *, int *) A(nonnull(«2¦1»)); A(nonnull(1)) void f(int *p, int *q) {} MAIN f(&x, 0);
  void f(int *p) {} MAIN void f(int *) A(«nonnull¦cold»); f(0);
  void f(int *p) {} UNIT A(«nonnull¦cold») void f(int *); MAIN f(0);
  A(«nonnull¦cold») void f(int *p) {} UNIT void f(int *); MAIN f(0);
  A(nonnull«¦(1)») void f(int *p, ...) {} MAIN f(&x, 0, none);
  A(nonnull) void f(int *p) {} void g(int *p) {} MAIN void (*h[])(int *) = {g, f}; h[0](0); h[«1¦0»](0);
  void f(int *p) {} MAIN void (*h)(int *) A(nonnull) = f; «h¦f»(0);
  typedef void F(int *) A(nonnull); F f; void f(int *p) {} void g(int *p) {} MAIN (x == «0¦1» ? f : g)(0);
  A(nonnull) int work(void *p) { return 0; } MAIN thrd_t t; thrd_create(&t, work, «none¦&x»); thrd_join(t, 0);
  void free(void *) A(«nonnull¦leaf»); MAIN free(none);
  A(nonnull) void f(int *p) {} MAIN for (int i = 0; i < «3001¦3000»; i++) f(i < 3000 ? &x : 0);
  A(returns_nonnull) int *f(int *p) { return p; } MAIN f(«0¦&x»);
  int *f(int *p) { return p; } UNIT A(«returns_nonnull¦cold») int *f(int *); MAIN f(0);`,
);
