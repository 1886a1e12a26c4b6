/** What the sites of generated code learn: each is warmed with cases that pass, and then given one that differs a little. */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";

const DECLARED: Grammar = {
  symbols: {
    Scalar: few(2, "char | short | int | int | long long | double"),
    Member: `{{||const|volatile}} $Scalar $id {{|[2]|[3]}}; | {{const|volatile}} char $id; | unsigned $id : 3; | @Scalar $id[2];
      struct pair $id; | union { @Scalar $id[2]; float $id; } $id;`,
    Lvalue: `*(@Scalar *)p | *(@Scalar *)p | *p | *(loose *)p | ((struct pair *)p)->{{first|rest[0]|rest[1]}} | ((struct any *)p)->second`,
    Object: "&whole | &whole | whole.start | &several[1] | plain",
  },
  declarations: {
    pair: "struct pair { @Scalar first, rest[2]; };",
    any: "struct __attribute__((may_alias)) any { @Scalar first, second; };",
    loose: "typedef @Scalar __attribute__((may_alias)) loose;",
    outer: "struct outer { {{|int before;|unsigned bits : 3;}} @Scalar start[3]; $Member $Member $Member };",
    whole: "static struct outer whole;",
    several: "static struct outer several[3];",
    plain: "static @Scalar plain[8];",
    touch: "static int touch(char *p) { return {{$Lvalue|$Lvalue = 1}}; }",
  },
};

/** An execution goes through an object until it comes to an offset that does not suit. */
function offsets(dice: Dice): Program {
  const arm = `char *p = (char *)($Object);
    for (int i = 0; i < 40; i += i < {{1|8|16}} ? {{1|sizeof(@Scalar)|sizeof(@Scalar)}} : {{1|2|4|4}}) {
      printf("%d ", i); touch(p + i); touch(p + i);
    }`;
  return sequential(dice, `int main(void) { ${fork(8, `printf("#%case "); ${arm}`)} }`, DECLARED);
}

const LISTENED: Grammar = {
  symbols: {
    Element: "char | int | int | long long",
    Deed: few(
      3,
      `for (int i = 0; i < n; i++) p[i] = i + 2; | for (int i = n; i-- > 0;) p[i] = 3 * p[i] % 7; | for (int i = 0; i < n; i += 2) sum += p[i];
      for (int i = 0; i < n; i++) sum += p[i]; | p[n - 1] += 1; | memset(p, 0, n * sizeof *p); | sum = memcmp(p, p + 1, (n - 1) * sizeof *p) != 0;
      struct two own = *(struct two *)(p + n - 2); sum = own.both[1]; | *(struct two *)(p + n - 2) = (struct two){ {5, 6} };
      @Element own[2] = {p[0], p[n - 1]}; sum = own[1];`,
    ),
    Meeting: few(
      2,
      `promised(area, area + gap, n) | promised(area + gap, area, n) | in_block(area, area + gap, n) | in_member(&(struct view){area}, area + gap, n)
      one(area, n) + other(area + gap, n) | one(area + gap, n) - other(area, n) | area[gap] + one(area, n) | nested(area, gap, n) + other(area + gap, n)`,
    ),
  },
  declarations: {
    two: "struct two { @Element both[2]; };",
    view: "struct view { @Element *restrict data; };",
    one: "static int one(@Element *p, int n) { int sum = 0; $Deed return sum; }",
    other: "static int other(@Element *p, int n) { int sum = 0; $Deed return sum; }",
    nested: "static int nested(@Element *p, int gap, int n) { return one(p, n) + one(p + 2 * gap + n, n); }",
    promised: `static int promised(@Element *restrict a, @Element *{{|restrict}} b, int n) {
      int sum = one(a, n); sum += {{one|other}}(b, n); return sum + {{0|other(a, n)}}; }`,
    in_block: `static int in_block(@Element *a, @Element *b, int n) {
      int sum = other(b, n); { @Element *restrict r = a; sum += one(r, n); sum += other(b, n); } return sum; }`,
    in_member: `static int in_member(struct view *v, @Element *b, int n) {
      int sum = other(b, n); sum += one(v->data, n); return sum + {{0|other(b, n)}}; }`,
  },
};

/** Two stretches of one array are apart until the last round, in which they may share an element or more. */
function listeners(dice: Dice): Program {
  const arm = `int n = {{2|3|9|33}}, total = 0; printf("#%case ");
    for (int round = @Rounds; round >= 0; round--) { int gap = round ? n : n - {{0|1|1|2}}; total = (total + ($Meeting)) % 1000; }
    printf("%d %d", total, (int)area[n - 1]);`;
  const start = `
    int main(void) {
      static @Element fixed[140]; @Element *area = {{fixed|calloc(140, sizeof *area)}};
      for (int i = 0; i < 70; i++) area[i] = i % 5;
      ${fork(4, arm)}
    }`;
  return sequential(dice, start, LISTENED);
}

export const warmed = (dice: Dice): Program => (dice.oneIn(2) ? offsets : listeners)(dice);
