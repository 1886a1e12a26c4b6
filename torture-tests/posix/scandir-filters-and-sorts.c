// expect: exit 0 stdout "b c d e a "
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
static int visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }
static int a_last(const struct dirent **x, const struct dirent **y) {
  int late = ((*x)->d_name[0] == 'a') - ((*y)->d_name[0] == 'a');
  return late ? late : alphasort(x, y);
}
int main(void) {
  struct dirent **list;
  for (const char *name = "dacbe"; *name; name++) creat((char[]){*name, 0}, 0600);
  int count = scandir(".", &list, visible, a_last);
  for (int i = 0; i < count; i++) printf("%s ", list[i]->d_name), free(list[i]);
  free(list);
  return scandir("absent", &list, 0, 0) != -1;
}
