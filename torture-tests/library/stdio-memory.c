// expect: exit 0 stdout "12 xb 1 abcd 4 1 604\n"
#include <stdio.h>
#include <stdlib.h>
int main(void) {
  char text[] = "12 ab", word[4], array[8], *grown;
  int number;
  FILE *file = fmemopen(text, 5, "r");
  text[3] = 'x';
  fscanf(file, "%d %3s", &number, word);
  printf("%d %s %d ", number, word, feof(file));
  fclose(file);
  file = fmemopen(array, sizeof array, "w");
  fputs("abc", file);
  fclose(file);
  file = fmemopen(array, sizeof array, "a");
  fputs("d", file);
  fclose(file);
  size_t size;
  file = open_memstream(&grown, &size);
  fputs(array, file);
  fflush(file);
  printf("%s %zu ", grown, size);
  fprintf(file, "%600d", 1);
  fclose(file);
  printf("%s %zu\n", grown + 603, size);
  free(grown);
}
