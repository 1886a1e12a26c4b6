// expect: exit 0
// expect: exit 1
int main(void) {
  int stored = 0;
  (void)((stored = 1) + ({ goto end; 1; }));
end:
  return stored;
}
