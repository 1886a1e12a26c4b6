// expect: exit 0
struct secret;

void touch(struct secret *handle) {
  (void)handle;
}

int main(void) {
  return 0;
}
