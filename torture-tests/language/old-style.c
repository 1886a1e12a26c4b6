// flags: -std=gnu89
// expect: exit 0 stdout "3 2.5 1\n"
char *malloc();
static total;

scale(c, f, n) char c; float f; { return c * f * n; }

int exact(char, double);
int exact(c, f) char c; float f; { return c + f; }

extern inline chosen() { return 0; }
chosen() { return 1; }

main() {
  char *text = malloc(4);
  strcpy(text, "abc");
  printf("%d %.1f %d\n", (int)strlen(text), scale(2, 1.25, 2) / 2.0, chosen());
  free(text);
  return total + later(1) + exact(1, -1);
}

later(n) { return n - 1; }
