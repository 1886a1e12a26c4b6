// expect: exit 0
#include <string.h>
int main(void) {
  char word[6];
  strcpy(word, "hello");
}
