// expect: undefined incomplete-lvalue
struct secret;

void touch(struct secret *handle) {
  (void)*handle; // <- here
}

int main(void) {
  return 0;
}
