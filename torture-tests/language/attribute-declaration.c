// flags: -std=c23
// expect: exit 0
[[vendor::hint]];
int main(void) {}
