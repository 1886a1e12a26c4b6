// expect: exit 0
int main(void) {
#pragma STDC FP_CONTRACT OFF
  double x = 0;
  return x * x + x != 0;
}
