// expect: undefined out-of-bounds
#include <string.h>
int main(void) {
  char word[5];
  strcpy(word, "hello"); // <- here
}
