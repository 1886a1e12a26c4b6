// expect: exit 0
#include <stdio.h>
int main(void) {
  int answer = getchar();
  fflush(stdout);
  return answer == 'y';
}
