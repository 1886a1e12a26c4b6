import { twinTable } from "../../../torture-tests/tables.js";

twinTable(
  "#include <stdatomic.h>\nstatic int cells[4][3], n = 3, two = 2, three = 3, yes = 1;\n#define VIEW(length) int (*v)[length] = (void *)cells",
  "array-length-mismatch",
  `
  int (*f(int m))[3] { VIEW(m); return v; } MAIN f(«2¦3»);
  int (*f(int m))[3] { return (int (*)[m])cells; } MAIN f(«2¦3»);
  MAIN VIEW(«two¦n»); return v == cells;
  MAIN VIEW(«two¦n»); int (*w)[three] = cells; return w != v;
  MAIN VIEW(«two¦n»); return cells + 1 > v;
  MAIN VIEW(«two¦n»); return v - (cells + 1);
  MAIN return (int (*)[«two¦n»])cells == (int (*)[three])cells;
  MAIN VIEW(two); return v == «cells¦(void *)cells» && v != 0;
  MAIN VIEW(«two¦n»); return **(yes ? v : cells);
  MAIN VIEW(«two¦n»); return **(!yes ? v : cells);
  MAIN VIEW(«two¦n»); return **(1 ? cells : v);
  MAIN return **(yes == «1¦0» ? (int (*)[two])cells : cells);
  MAIN VIEW(two); if (yes == «1¦0») return v == cells;
  MAIN int (*w)[n] = !yes ? (int (*)[three])cells : 0; VIEW(«two¦n»); return v == w;
  void f(int row[][3]) {} MAIN VIEW(«two¦n»); f(v);
  void f(int m, int row[][m + 1]) {} MAIN f(«3¦2», cells);
  void f(int m, int row[][m]) {} MAIN void (*g)(int, int (*)[*]) = f; VIEW(n); g(«2¦3», v);
  void f(int m, int row[m][m]) {} UNIT void f(int m, int row[m][m]); MAIN f(«4¦3», cells);
  void f(int m, int row[][m + 0]) {} MAIN VIEW(n); ({ f(«2¦3», v); sizeof *v; });
  MAIN VIEW(«two¦n»); int (*w)[3] = cells; return &v == &w;
  MAIN int (*w)[3]; *(int (**)[«two¦n»])&w = cells;
  MAIN VIEW(«two¦n»); struct { int (*w)[3]; } s = {v};
  int (*f(void))[3] { return cells; } MAIN int (*(*g)(void))[«two¦n»] = f;
  MAIN VIEW(«two¦n»); _Atomic(int (*)[3]) w; atomic_store(&w, v);`,
);
