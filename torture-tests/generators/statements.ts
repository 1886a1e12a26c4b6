/** Every statement and kind of call, in a function that runs round after round. Some go wrong only in the last. */
import { sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";
import { RECORDS } from "./objects.js";

const LANGUAGE: Grammar = {
  symbols: {
    L: few(
      3,
      "total | table[x & 3] | *cursor | (*(unsigned *)&couple.a) | bits.low | own | narrow | grid[y & 1][x & 1]",
      "x | y",
    ),
    E: few(
      5,
      `($E {{+|-|*|^|&}} $E) | ($E {{<|==|>=}} $E) | ($E {{/|%}} ($E % 5 + 1 - $Late)) | ($E {{<<|>>}} ($N + 32 * $Late))
      ($E ? $E : $E) | ($E && $E) | (!$E || $E) | (~$E) | (($Integer)$E + 0u) | ($E, $E) | (unsigned)($E % 9 * 1.5f + 0.25)
      table[$E % 4 + $Late] | (unsigned)(&table[$E & 3] - table) | (unsigned)(INT_MAX + $Late) | (cursor {{==|<}} &table[x & 3])
      depth($E & 3) | parity($E & 3) | sum(2 + $Late, 0u + $E, 1u) | mixed($Late ? "du" : "ud", 0u + $E, 1.5) | steps[$E & 1]($E)
      make($E).b | weigh(make($E)) | boxed($E).v[$N % 2 + 2 * $Late] | (unsigned[]){$E, $E}[x & 1] | least(table + 2 + $Late)
      ({ unsigned $id1 = $E; $id1 * 3; }) | ({ if (y % 3 == 1) return x; $E; }) | (unsigned)sizeof(char[x % 3 + 1 - $Late])
      add(&table[0], &table[1 - $Late]) | (unsigned)strlen(word + x % 3) | (unsigned)!strcmp(word + (x & 1), "{{bc|abc|b}}")`,
      "$L | $L | $N | round",
    ),
    S: few(
      8,
      `if ($E) { $S } | if ($E & 1) { $S } else { $S } | if ($E % 3 == 0) return $E; | $S $S | {{$L++|--$L}};
      for (unsigned $id1 = 0; $id1 < 2; $id1++) { $S if ($E & 1) {{break|continue}}; $S }
      int $id1 = 2; while ($id1--) { $S } | int $id1 = 0; do { $S } while (++$id1 < 2);
      switch ($E % 4) { case 0: { $S } case 1: { $S } break; {{default|case 2 ... 3|case 7}}: { $S } }
      switch (({{long long|signed char|unsigned}})($E - 2)) { case -1: { $S } break; case -2: x++; case 0: { $S } }
      if ($E & 1) goto $id1; { $S } $id1: x++; | int $id2 = 0; $id1: { $S } if (!$id2++) goto $id1;
      void *$id3[] = {&&$id1, &&$id2}; goto *$id3[$E & 1]; $id1: { $S } $id2: y++;
      unsigned $id1; if (!$Late) $id1 = $E; x += $id1; | unsigned $id1[2]; $id1[0] = $E; x += $id1[$Late];
      if ($Late) goto $id1; { unsigned $id2 = 1; $id1: x += $id2; } | for (int $id1 = 0; $id1 < 2; $id1++) { unsigned $id2; if (!$id1 || !$Late) $id2 = x; y += $id2; }
      unsigned *$id1 = &total; { unsigned $id2 = $E; if ($Late) $id1 = &$id2; } x += *$id1;
      { unsigned $id1[x % 3 + 1]; $id1[0] = $E; y += $id1[$Late] + sizeof $id1; }
      { int $id1 = 2 + $Late; unsigned (*$id2)[$id1] = grid; $id2[1][0] = $E; }
      unsigned *$id1 = malloc(8); $id1[0] = $E; if ($Late) free($id1); x += *$id1; free($id1);
      char *$id1 = malloc(1); if ($Late) { free($id1); } y += $id1 != word; | unsigned *$id1 = 0; { unsigned $id2; if ($Late) $id1 = &$id2; } y += !$id1;
      unsigned *$id1 = malloc(4); free($id1 + $Late); | char *$id1 = malloc(4); free($id1); if ($Late) free($id1);
      struct flexible *$id1 = malloc(sizeof *$id1 + 4); $id1->items[1 + $Late] = 3; x += $id1->items[1]; free($id1);
      int *$id1 = &couple.b; *$id1 = x % 8; | struct { unsigned *restrict p[1]; } $id1 = { {&total} }; *$id1.p[0] += 1; if ($Late) y += total;
      struct pair $id1 = {.b = $E}; couple = $id1; | struct pair $id1 = make($E), *$id2 = &$id1; y += $id2->b;
      union number $id1 = {.f = x % 8}; y += $id1.i; | static unsigned $id1 = 3; x += $id1++; | cursor = &table[$E % 4 + $Late];
      cursor = table; cursor += 1 + 4 * $Late; cursor--; | word[3] = $Late; | word[x % 3] = 'a' + y % 2;
      if (!setjmp(back)) { $S leap($E); } else { total++; } x = y = 1; | table[0] = table[1 - $Late]++; | _Atomic unsigned $id1 = x; $id1 += 2; y = $id1;
      double _Complex $id1 = x % 8; float _Complex $id2 = $id1 * $id1; y += (unsigned)$id2; | _Bool $id1 = $E; y += -$id1;
      x = x @Or $E; | x += cexplore_choose(0, $Late); | if ($Late) exit(x & 63); | while ($Late && x % 2) {}`,
      "$L = $E; | $L {{+=|^=|*=}} $E;",
    ),
    Or: "|",
  },
  declarations: {
    total: "static unsigned total;",
    table: "static unsigned table[4] = {1, 2, 3};",
    grid: "static unsigned grid[2][2];",
    cursor: "static unsigned *cursor = table;",
    couple: "static struct pair couple;",
    bits: "static struct { unsigned low : 5, high : 3; } bits;",
    own: "static _Thread_local unsigned own;",
    narrow: "static unsigned char narrow;",
    word: 'static char word[4] = "abc";',
    back: "static jmp_buf back;",
    leap: "static void leap(unsigned n) { if (n & 1) longjmp(back, 1); }",
    depth: "static unsigned depth(unsigned n) { return n < 2 ? n : depth(n - 1) + depth(n - 2); }",
    parity:
      "static unsigned parity(unsigned n) { unsigned here[1] = {n}; if (n) return !parity(n - 1) + *here; return 0; }",
    sum: `static unsigned sum(int count, ...) {
      va_list list; va_start(list, count); unsigned all = 0;
      while (count--) all += va_arg(list, unsigned);
      va_end(list); return all; }`,
    mixed: `static unsigned mixed(const char *kinds, ...) {
      va_list list; va_start(list, kinds); unsigned all = 0;
      for (; *kinds; kinds++) all += *kinds == 'u' ? va_arg(list, unsigned) : (unsigned)va_arg(list, double);
      va_end(list); return all; }`,
    steps: "static unsigned next(unsigned n) { return n + 1; } static unsigned (*steps[])(unsigned) = {next, depth3};",
    depth3: "static unsigned depth3(unsigned n) { return depth(n % 3); }",
    make: "static struct pair make(unsigned n) { return (struct pair){n % 8, n % 3}; }",
    weigh: "static unsigned weigh(struct pair s) { s.a++; return s.a + s.b; }",
    boxed: "static struct row boxed(unsigned n) { struct row r = { {n % 8, 1} }; return r; }",
    least: "static unsigned least(unsigned two[static 2]) { return *two; }",
    add: "static unsigned add(unsigned *restrict to, const unsigned *restrict from) { *to += 1; return *from; }",
  },
};

export function statements(dice: Dice): Program {
  const body = dice.several(3, 7, () => "{ $S }").join(" ");
  const start = `
    static unsigned play(unsigned round, int last) {
      unsigned x = round, y = 3;
      ${body}
      return x * 7 + y;
    }
    int main(void) {
      unsigned hash = 0;
      for (int round = 0; round < @Rounds; round++) { hash *= 31; hash += play(round, 0); }
      int last = cexplore_choose(0, 5);
      hash += play(5, 0);
      hash += play(6, last);
      printf("%u %u", hash, {{total|table[0]|couple.a|0}});
      return last;
    }`;
  // What is 1 only in the last round of one execution.
  const late = { symbols: { Late: dice.oneIn(3) ? "0" : "(last == {{1|2|3|4|5}})" } };
  return sequential(dice, start, RECORDS, LANGUAGE, late);
}
