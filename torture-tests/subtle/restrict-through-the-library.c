// expect: exit 0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
static int compare(const void *a, const void *b) { return *(const char *)a - *(const char *)b; }
static void edit(char *restrict s) {
  strcpy(s, "d,c;b");
  *strchr(s, ';') = ',';
  *(char *)memchr(s, 'd', 5) = 'a';
  *strrchr(s, 'b') = *strstr(s, "c") + 1;
  *strpbrk(s, "c") = 'b';
  for (char *word = strtok(s, ","); word; word = strtok(NULL, ",")) *word += 1;
  qsort(s, 5, 1, compare);
  *(char *)bsearch("e", s, 5, 1, compare) = 'f';
  *(char *)memset(s, '1', 2) = '2';
  *(char *)memmove(s + 1, s, 2) = '3';
  char *end;
  strtod(s, &end);
  *end = 0;
  sscanf("45", "%s", s);
  FILE *file = tmpfile();
  fwrite(s, 1, 2, file);
  rewind(file);
  fread(s, 1, 1, file);
  *fgets(s, 2, file) = '6';
  fclose(file);
  *strncat(s, "78", 1) = '9';
  free(strdup(s));
}
struct vector { double *restrict data; int count; };
static struct vector grow(struct vector v) {
  v.data = realloc(v.data, (v.count *= 2) * sizeof *v.data);
  return v;
}
int main(void) {
  char text[8];
  edit(text);
  struct vector v = {malloc(sizeof *v.data), 1};
  v.data[0] = 1;
  v = grow(v);
  int *restrict counts = malloc(sizeof *counts);
  *counts = 1;
  counts = realloc(counts, 2 * sizeof *counts);
  int failed = *counts != v.data[0] || strcmp(text, "97");
  free(counts);
  free(v.data);
  return failed;
}
