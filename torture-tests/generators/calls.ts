/** Functions that are called again and again in expressions whose order matters, with inputs that differ in one thing or none. */
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program, write } from "./grammar.js";

const CALLS: Grammar = {
  symbols: {
    Place: few(
      3,
      "g | h | table[n & 3] | table[g & 3] | *p | pair.a | pair.b | *heap | heap[1] | bytes[{{0|1}}] | bits.low | errno",
    ),
    Counter: few(1, "calls | calls | small | wide | tally[n & 1] | *heap | pair.a"),
    Effect: few(
      3,
      `$Place = n; | $Place = {{1|2}}; | if ($Place < n) $Place = n; | r += $Place; | r += $Place; | if (!$Place) $Place = 1;
      $Counter++; | $Counter += 2; | @Counter = @Counter + 1; | r += @Counter & 1; | small--; | putchar('a' + n); | putchar('x');
      fputc('e', stderr); | r += getchar() & 1; | r += rand() & 1; | { int own[2] = {n, 1}; bump(own); r += own[0]; }
      { int *q = malloc(4); *q = n; r += *q; {{free(q)|free(q)|free(heap); heap = q|kept = q}}; } | { int own; kept = &own; kept = {{0|kept}}; }
      p = {{&g|&h|table + n % 4}}; | r += {{1 / (g - 2)|table[g]}}; | if (g == 2) {{exit(3)|longjmp(out, 1)|for (;;) g = 2|abort()}};
      r += cexplore_choose(0, 1) * {{0|1}}; | if (cexplore_choose(0, 1)) {{r += 0 * $Place|$Place = $Place|putchar('c')}};
      r += (uintptr_t)&{{g|h}} % 3; | { static int own; r += own++ > 1; } | fesetround(n & 1 ? FE_UPWARD : FE_TONEAREST); | r += rint(n + .5);
      memcpy(&pair, table, sizeof pair); | *(float *)heap = 0; | if (heap) { free(heap); heap = {{0|calloc(2, 4)}}; } | r += kept != 0;`,
      "{{g = g|h = 0|putchar('.')|calls++}};",
    ),
    Recursion: `{{walk|walk|leaf}}(n - 1) {{+|+|-}} {{walk|leaf}}(n - {{1|2}})`,
    Call: "leaf({{0|1|1|2}}) | leaf({{0|1}}) | other({{0|1}}) | walk({{1|2|3}}) | {{leaf|other}}(g & 1)",
    Sum: "$Call {{+|-|^}} $Call | $Call + $Call + {{$Call|g|*p}}",
    Change: few(
      2,
      `g = {{0|1|2}}; | h++; | table[{{0|1}}] ^= 1; | p = &h; | pair.b++; | bytes[1]++; | calls = INT_MAX - {{1|3|6}}; | errno = 0;
      if (heap) {{*heap = 0|*(float *)heap = 0|heap[1] = 1}}; | { int *old = heap; heap = calloc(2, 4); free(old); } | srand(1); | bits.high++;`,
      ";",
    ),
  },
  declarations: {
    g: "static int g;",
    h: "static int h;",
    table: "static int table[4];",
    bytes: "static unsigned char bytes[2];",
    bits: "static struct { unsigned low : 3, high : 3; } bits;",
    p: "static int *p = &g;",
    kept: "static int *kept;",
    pair: "static struct { int a, b; } pair;",
    heap: "static int *heap; ==> heap = calloc(2, 4);",
    calls: "static int calls;",
    small: "static unsigned small;",
    wide: "static long wide = 0xfffffffe;",
    tally: "static unsigned long tally[2];",
    out: "static jmp_buf out; ==> if (setjmp(out)) return g + h;",
    bump: "static void bump(int *to) { ++*to; }",
    leaf: "static int leaf(int n) { int r = 0; $Effect {{|$Effect}} return r & 3; }",
    other: "static int other(int n) { int r = n; $Effect return r & 3; }",
    walk: `static int walk(int n) { int r = 0; if (n <= 0) return {{0|1|leaf(0)}}; {{|$Effect|if (table[n]) return table[n];}}
      r += $Recursion; {{|$Effect|table[n] = r;}} return r & 7; }`,
  },
};

export function calls(dice: Dice): Program {
  const main = `
    int main(void) {
      %setup
      unsigned all = 0;
      for (int i = 0; i < {{2|2|3}}; i++) { all = all * 7 + ($Sum); {{|if (i)}} { $Change } }
      printf(" %u %d %d %d %d %u %ld %lu", all, g, h, table[1] + pair.a, calls, small, wide, tally[0] + 8 * tally[1]);
    }`;
  return { source: write(dice, main, CALLS), options: { stdin: "abbab" } };
}
