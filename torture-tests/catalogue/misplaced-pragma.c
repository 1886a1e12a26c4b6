// expect: undefined misplaced-pragma
int main(void) {
  double x = 0;
#pragma STDC FP_CONTRACT OFF // <- here
  return x * x + x != 0;
}
