// flags: -pedantic-errors
// expect: exit 0
typedef int handler(void);
handler on_start;

int main(void) {
  return 0;
}
