/** Expressions whose outcomes depend on the order of evaluation. They may well be undefined, or never end. */
import { sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";

/** Things that bear on one another. `x`, `q`, `slot`, `cell`, `k` and `local` belong to each function. */
const THEMES: Readonly<Record<string, readonly [lvalues: string, expressions: string]>> = {
  sequencing: [
    "g | g | G | slot | x | cell | *q",
    `($L += $E) | $L++ | --$L | ($L = $L = $E) | ($L = $N) | ($E, $E) | ($E && $E) | ($E || $E) | ($E ? $E : $E)
    two($E, $E) | ($E & 1 ? $F : $F)($E, q) | count() | (unsigned[]){$E, $E}[1]`,
  ],
  pointers: [
    "g | *p | *p | *q | cell | array[1] | array[g & 1] | *(g & 1 ? &G : p) | *(unsigned char *)&g",
    `(p = &G, $N) | *(p = q) | *(p = &array[$E & 1]) | (p == &g) | (q = &G, $N) | $F($E, &g) | (array[$E & 1] = $E)
    array[$E] | *(unsigned *)(size_t)&g | *&(unsigned){$E} | (p = 0, $N)`,
  ],
  heap: [
    "*heap | *k | g",
    `drop() | drop() | (free(heap), $N) | (heap = calloc(1, 4), $N) | (heap = realloc(heap, 8), $N) | !heap | !k
    (k++, $N) | (heap ? *heap : 9) | (k = heap, $N) | second(k, $E) | !peek() | *peek()`,
  ],
  aggregates: [
    "pair.a | pair.b | local.a | bits.low | bits.high | overlay.whole | overlay.part[1] | g",
    `sum(pair) | sum(make($E)) | make($E).b | (pair = make($E)).a | (local = pair).b | (pair = local).a
    sum((struct pair){$E, $E}) | (struct pair){$E, $E}.a | !memset(&pair, $N, 4) | $L++`,
  ],
  faults: [
    "g | g | slot | byte",
    `(6 / $L) | (6 / $E) | (6 / !$L) | share() | spin() | ($L = 1) | $L++ | (unsigned[]){$E, $E}[0]
    ({ while ($L == 1) {} $N; }) | ({ while (!$L) {} $N; }) | ($L ? $N : $E)`,
  ],
  jumps: [
    "g | slot | cell | *q",
    `(exit(g & 7), 0) | ($L ? (exit($N), 0) : $N) | ($L ? (abort(), 0) : $N) | ($L = 1) | $L++
    (longjmp(back, 1), 0) | ($L ? (longjmp(back, 1), 0) : $N) | ({ if ($E) return $L; $N; })
    ({ if ($E) goto end; $N; }) | ({ goto end; $N; })`,
  ],
  statements: [
    "g | slot | x | array[slot & 1]",
    `({ $L = $E; $E; }) | ({ unsigned t = $E; t + $E; }) | ({ char v[1 + ($E & 1)]; sizeof v; }) | $L++`,
  ],
  library: [
    "g | G",
    `putchar('a' + $N) | putchar('a' + $E % 8) | getchar() | (rand() % 3) | (memcpy(&g, &G, 4), $N)
    !memcmp(&g, &G, 4) | (exit($N), 0)`,
  ],
};

const COMMON: Grammar = {
  symbols: {
    L: "($Object)",
    E: "$Leaf | $Leaf | $Leaf | ($E {{+|-}} $E) | $F($E, &cell) | ($L = $E)",
    Leaf: "$N | $L | $L | $F($N, q)",
    S: `G = $E; | $L = $E; | $L = $N; | $L += 1; | $E; | if ($E) return $N; | if ($L) $L = $E;
      for (int i = 0; i < 2; i++) $L += $E; | { unsigned list[2] = {$E, $E}; G = list[0] - list[1]; }`,
    F: "touch | callee | callee",
    Locals: "unsigned slot = 1, cell = 0; unsigned *k = heap; struct pair local = {1, 2};",
  },
  declarations: {
    touch: "unsigned touch(unsigned x, unsigned *q) { return {{x|g|*q|g++|*q = x|G += x}}; }",
    g: "unsigned g;",
    G: "unsigned G = 1;",
    back: "jmp_buf back;",
    p: "unsigned *p = &g;",
    heap: "unsigned *heap; ==> heap = calloc(1, 4);",
    byte: "unsigned char byte;",
    array: "unsigned array[2] = {0, 2};",
    bits: "struct { unsigned low : 3, high : 4; } bits;",
    overlay: "union { unsigned whole; unsigned char part[4]; } overlay;",
    pair: "struct pair { unsigned a, b; } pair;",
    sum: "unsigned sum(struct pair s) { return s.a + 3 * s.b; }",
    make: "struct pair make(unsigned a) { return (struct pair){a, g}; }",
    two: "unsigned two(unsigned a, unsigned b) { return a + 3 * b; }",
    second: "unsigned second(unsigned *a, unsigned b) { return b; }",
    spin: "unsigned spin(void) { while (!g) {} return 1; }",
    share: "unsigned share(void) { return 6 / g; }",
    drop: "unsigned drop(void) { free(heap); heap = 0; return 1; }",
    peek: "unsigned *peek(void) { return heap; }",
    count: "unsigned count(void) { static unsigned n; return n++; }",
  },
};

/** The objects of static duration, which `main` shows. */
const SHOWN = ["g", "G", "byte", "array[0]", "array[1]", "pair.a", "pair.b", "bits.low", "bits.high", "overlay.whole"];

export function orders(dice: Dice): Program {
  const [major, minor] = dice.several(2, 2, () => dice.pick(Object.values(THEMES)));
  const theme = { symbols: { Object: few(1 + dice.below(2), major[0]), E: few(4, major[1]) } };
  const shown = SHOWN.filter((name) => /^g$/i.test(name) || major[0].includes(name.replace(/\W.*/, "")));
  const start = `
    unsigned first(unsigned x, unsigned *q) { $Locals {{|$S}} return $E; end: return 7 + @L; }
    unsigned last(unsigned x, unsigned *q) { $Locals return $E - $E; end: return 7 + @L; }
    int main(void) {
      static unsigned result, own;
      %setup
      if (!setjmp(back)) result = last(touch(0, &own), &own);
      ${["result", "own", ...shown].map((name) => `printf("%u ", ${name});`).join(" ")}
    }`;
  const { source, ...rest } = sequential(dice, start, COMMON, theme, { symbols: { E: few(1, minor[1]) } });
  // `first` calls `touch`, and `last` calls `first` too, so that nothing is recursive.
  const [before, after] = source.split(/(?=unsigned last\()/);
  return { ...rest, source: before.replaceAll("callee", "touch") + after.replaceAll("callee", "first") };
}
