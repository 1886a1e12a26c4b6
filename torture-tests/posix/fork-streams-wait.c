// expect: exit 0 stdout "one two\n42 -1"
#include <stdio.h>
#include <unistd.h>
int main(void) {
  int ends[2], number;
  char line[20];
  pipe(ends);
  if (fork() > 0) {
    write(ends[1], "one", 3), sleep(1), write(ends[1], " two\n4", 6), sleep(1), write(ends[1], "2", 1);
    return 0;
  }
  close(ends[1]), dup2(ends[0], 0);
  fputs(fgets(line, sizeof line, stdin), stdout);
  scanf("%d", &number);
  printf("%d %d", number, getchar());
}
