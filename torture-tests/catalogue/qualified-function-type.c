// flags: -pedantic-errors
// expect: undefined qualified-function-type
typedef int handler(void);
const handler on_start; // <- here

int main(void) {
  return 0;
}
