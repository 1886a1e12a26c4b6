// expect: undefined flush-of-input
#include <stdio.h>
int main(void) {
  int answer = getchar();
  fflush(stdin); // <- here
  return answer == 'y';
}
