// expect: exit 0
int main(void) {
  char first[4], second[4];
  return first - first;
}
