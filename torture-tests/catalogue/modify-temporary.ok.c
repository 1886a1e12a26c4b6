// expect: exit 0
struct name { char text[8]; };
static struct name guest(void) { return (struct name){"guest"}; }
int main(void) {
  struct name copy = guest();
  copy.text[0] = 'G';
  return 0;
}
