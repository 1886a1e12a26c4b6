// expect: undefined modify-temporary
struct name { char text[8]; };
static struct name guest(void) { return (struct name){"guest"}; }
int main(void) {
  guest().text[0] = 'G'; // <- here
  return 0;
}
