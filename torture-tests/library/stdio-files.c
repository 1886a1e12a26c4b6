// expect: exit 0 stdout "-1 1\none|2 ! 1,4,5,one\ntwo\nthree at the end|1 0\n1 1\nnotes.txt: No such file or directory\n-1\n000x|1 0\nx\nkept.txt: No such file or directory\n|1 0\n"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
static void show(const char *name) {
  FILE *file = fopen(name, "r");
  if (!file) {
    printf("%s: %m\n", name);
    return;
  }
  for (int c; (c = getc(file)) != EOF;) putchar(c ? c : '0');
  printf("|%d %d\n", feof(file), ferror(file));
  fclose(file);
}
int main(void) {
  FILE *file = fopen("notes.txt", "w");
  fputs("one\ntwo\n", file);
  int c = fgetc(file);
  printf("%d %d\n", c, ferror(file));
  fclose(file);
  file = fopen("./notes.txt", "a+");
  char line[4];
  printf("%s|", fgets(line, sizeof line, file));
  fpos_t mark;
  fgetpos(file, &mark);
  long told = ftell(file);
  fseek(file, 0, SEEK_CUR);
  fputs("three", file);
  fsetpos(file, &mark);
  ungetc('!', file);
  printf("%ld ", ftell(file));
  printf("%c ", getc(file));
  fseek(file, told, SEEK_SET);
  char *text = NULL;
  size_t size = 0;
  for (ssize_t length; (length = getline(&text, &size, file)) > 0;) printf("%zd,", length);
  free(text);
  fputs(" at the end", file);
  fclose(file);
  show("notes.txt");
  printf("%d ", fopen("notes.txt", "wx") == NULL && errno == EEXIST);
  printf("%d\n", fopen("no/such/folder", "w") == NULL && errno == ENOENT);
  rename("notes.txt", "kept.txt");
  show("notes.txt");
  file = fopen("kept.txt", "wb");
  fseek(file, 3, SEEK_SET);
  fputc('x', file);
  printf("%d\n", fseek(file, -9, SEEK_CUR));
  freopen("kept.txt", "rb", file);
  show("kept.txt");
  remove("kept.txt");
  fseek(file, -1, SEEK_END);
  printf("%c\n", getc(file));
  fclose(file);
  show("kept.txt");
  show("/dev/null");
  freopen("/dev/null", "w", stdout);
  puts("lost");
}
