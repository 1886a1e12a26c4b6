// expect: undefined incomplete-object
struct node;

int main(void) {
  struct node first; // <- here
  (void)&first;
  return 0;
}
