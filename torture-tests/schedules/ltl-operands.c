// flags: --ltl ordered --ltl passing
// expect: exit 0
// property: ordered fails
// property: passing fails
#pragma cexplore ltl ordered: !{second} U {first}
#pragma cexplore ltl passing: [] {level < 2}
static int first, second, level;
int main(void) {
  level = 2;
  level = 0;
  (void)((first = 1) + (second = 1));
}
