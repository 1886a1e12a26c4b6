// expect: exit 0
struct node { int value; };

int main(void) {
  struct node first;
  (void)&first;
  return 0;
}
