// expect: undefined nonstandard-main
double main(void) { // <- here
  return 0;
}
