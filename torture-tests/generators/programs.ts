/**
 * Small programs whose outcomes depend on the order of evaluation.
 *
 * Each program draws a few objects and a few forms from the tables below and uses only those, so that its operations
 * meet often. In a form, `$E` is an expression, `$L` an lvalue, `$N` a small number and `$F` an earlier function.
 */
import fc from "fast-check";

/** Every one is an integer lvalue. `x`, `slot`, `cell`, `q`, `k` and `local` belong to each function. */
const OBJECTS = [
  ...["g", "g", "g", "G", "G", "slot", "x", "cell", "*q", "*q", "*p", "*p", "*heap", "*k", "byte"],
  ...["array[0]", "array[1]", "array[g & 1]", "array[slot & 1]", "pair.a", "pair.b", "local.a"],
  ...["bits.low", "bits.high", "overlay.whole", "overlay.part[1]", "*(unsigned char *)&g", "*(g & 1 ? &G : p)"],
];

const CALL = "$F($E, &cell)";

/** Those that every program has, each as often as it should be picked. */
const COMMON_FORMS = ["$L", "($E + $E)", "($E - $E)", "($E - $E)", CALL, CALL, "$F($N, q)", "($L = $E)"];

const OTHER_FORMS = [
  ...["($L += $E)", "$L++", "--$L", "($L = $L = $E)", "($L = $N)", "(array[$E & 1] = $E)", "array[$E & 1]"],
  ...["($E, $E)", "($E && $E)", "($E || $E)", "($E ? $E : $E)", "($L ? $N : $E)"],
  ...["two($E, $E)", "$F($E, &g)", "$F($E, &array[1])", "($E & 1 ? $F : $F)($E, q)", "count()"],
  ...["(p = &G, $N)", "*(p = q)", "*(p = &array[$E & 1])", "(p == &g)", "(q = &G, $N)"],
  ...["(free(heap), $N)", "(free(heap), heap = 0, $N)", "(heap = calloc(1, 4), $N)", "(heap != 0)", "(k != 0)"],
  ...["(heap ? *heap : 9)", "(k = heap, $N)", "(heap = realloc(heap, 8), $N)", "second(k, $E)"],
  ...["drop()", "(drop() + (k == peek()))", "(*peek() + $E)", "second(&k[$E & 1], drop())", "!peek()"],
  ...["sum(pair)", "sum(make($E))", "make($E).b", "(pair = make($E)).a", "(local = pair).b", "(pair = local).a"],
  ...["sum((struct pair){$E, $E})", "(unsigned[]){$E, $E}[1]", "*&(unsigned){$E}", "(struct pair){$E, $E}.a"],
  ...["({ $L = $E; $E; })", "({ unsigned t = $E; t + $E; })", "({ if ($E) return $N; $N; })"],
  ...["({ if ($L) goto end; $E; })", "({ unsigned v[1 + ($E & 1)]; sizeof v; })"],
  ...["(exit($N), 0)", "($L ? (exit($N), 0) : $N)", "($L ? (abort(), 0) : $N)", "($L ? (longjmp(back, 1), 0) : $N)"],
  ...["(6 / $L)", "(6 / $E)", "(6 / !$L)", "share()", "putchar('a' + $N)", "putchar('a' + $E % 8)", "getchar()"],
  ...["(memcpy(&g, &G, 4), $N)", "!memcmp(&g, &G, 4)", "!memset(&pair, $N, 4)", "rand() % 3"],
  ...["({ while ($L == 1) {} $N; })", "({ while (!$L) {} $N; })", "spin()", "*(unsigned *)(size_t)&g"],
];

const STATEMENTS = [
  ...["G = $E;", "$L = $E;", "$L = $E;", "$L = $N;", "$L += 1;", "$E;"],
  ...["if ($E) return $N;", "if ($L) $L = $E;", "for (int i = 0; i < 2; i++) $L += $E;"],
  "{ unsigned list[2] = {$E, $E}; G = list[0] - list[1]; }",
];

/** A program has those whose name it uses. None uses a later one. */
const DECLARATIONS: readonly (readonly [name: RegExp, text: string])[] = [
  [/\bback\b/, "#include <setjmp.h>\njmp_buf back;"],
  [/\b(exit|abort|rand)\b/, "void exit(int), abort(void); int rand(void);"],
  [/\b(free|calloc|realloc|drop)\b/, "void free(void *), *calloc(size_t, size_t), *realloc(void *, size_t);"],
  [/\bmem\w+/, "void *memcpy(void *, const void *, size_t), *memset(void *, int, size_t);"],
  [/\bmemcmp\b/, "int memcmp(const void *, const void *, size_t);"],
  [/\b(put|get)char\b/, "int putchar(int), getchar(void);"],
  [/\bp\b/, "unsigned *p = &g;"],
  [/\bheap\b/, "unsigned *heap;"],
  [/\bbyte\b/, "unsigned char byte;"],
  [/\barray\b/, "unsigned array[2] = {0, 2};"],
  [/\bbits\b/, "struct { unsigned low : 3, high : 4; } bits;"],
  [/\boverlay\b/, "union { unsigned whole; unsigned char part[4]; } overlay;"],
  [/\b(pair|make)\b/, "struct pair { unsigned a, b; } pair;"],
  [/\bsum\b/, "unsigned sum(struct pair s) { return s.a + 3 * s.b; }"],
  [/\bmake\b/, "struct pair make(unsigned a) { return (struct pair){a, g}; }"],
  [/\btwo\b/, "unsigned two(unsigned a, unsigned b) { return a + 3 * b; }"],
  [/\bsecond\b/, "unsigned second(unsigned *a, unsigned b) { return b; }"],
  [/\bspin\b/, "unsigned spin(void) { while (!g) {} return 1; }"],
  [/\bshare\b/, "unsigned share(void) { return 6 / g; }"],
  [/\bdrop\b/, "unsigned drop(void) { free(heap); heap = 0; return 1; }"],
  [/\bpeek\b/, "unsigned *peek(void) { return heap; }"],
  [/\bcount\b/, "unsigned count(void) { static unsigned n; return n++; }"],
];

const LOCALS: typeof DECLARATIONS = [
  [/\bslot\b/, "unsigned slot = 1;"],
  [/\bcell\b/, "unsigned cell = 0;"],
  [/\bk\b/, "unsigned *k = heap;"],
  [/\blocal\b/, "struct pair local = {1, 2};"],
];

/** What a program prints at its end, if it has them. */
const PRINTED = ["g", "G", "byte", "array[0]", "array[1]", "pair.a", "pair.b", "bits.low", "bits.high", "overlay.whole"];

/** Picks a form, fills its `$E`s with `operands` and its other holes by `details`. It shrinks towards a number. */
interface Sketch {
  readonly pick: number;
  readonly details: readonly number[];
  readonly operands: readonly Sketch[];
}

interface Palette {
  readonly objects: readonly string[];
  readonly forms: readonly string[];
}

const index = fc.noBias(fc.nat(839));

function sketches(depth: number): fc.Arbitrary<Sketch> {
  const operands = depth === 0 ? fc.constant([]) : fc.noBias(fc.array(sketches(depth - 1), { minLength: depth - 1, maxLength: 3 }));
  return fc.record({ pick: index, details: fc.tuple(index, index, index), operands });
}

const among = <Item>(items: readonly Item[], pick: number): Item => items[pick % items.length];

function fill(form: string, { details, operands }: Sketch, palette: Palette, callable: number): string {
  let [nextDetail, nextOperand] = [0, 0];
  return form.replace(/\$[ELNF]/g, (hole) => {
    const detail = among(details, nextDetail++);
    if (hole === "$L") return `(${among(palette.objects, detail)})`;
    if (hole === "$N") return String(detail % 3);
    if (hole === "$F") return `f${detail % callable}`;
    const forms = palette.forms.filter((candidate) => callable > 0 || !candidate.includes("$F"));
    const operand = operands[nextOperand++];
    if (operand) return fill(among(forms, operand.pick), operand, palette, callable);
    const leaves = callable > 0 ? ["$N", "$L", "$F($N, &cell)", "$F(1, q)"] : ["$N", "$L"];
    return fill(among(leaves, detail), { pick: 0, details: [detail >> 2, detail >> 4], operands: [] }, palette, callable);
  });
}

function needed(table: typeof DECLARATIONS, text: string): string[] {
  return table.filter(([name]) => name.test(text)).map(([, declaration]) => declaration);
}

function functionText(number: number, body: readonly Sketch[], result: string, palette: Palette): string {
  const statements = body.map((sketch, position) =>
    fill(position === body.length - 1 ? result : among(STATEMENTS, sketch.pick), sketch, palette, number),
  );
  if (statements.some((statement) => statement.includes("goto end"))) statements.push("end: return 7;");
  const lines = [...needed(LOCALS, statements.join()), ...statements];
  return `unsigned f${number}(unsigned x, unsigned *q) {\n  ${lines.join("\n  ")}\n}`;
}

function programText(palette: Palette, helpers: readonly (readonly Sketch[])[], top: readonly Sketch[]): string {
  const functions = [
    ...helpers.map((body, number) => functionText(number, body, "return $E;", palette)),
    functionText(helpers.length, top, "return $E - $E;", palette),
  ].join("\n");
  const used = [functions, ...needed(DECLARATIONS, functions)].join("\n");
  const has = (name: string): boolean => new RegExp(`\\b${name.replace(/\W.*/, "")}\\b`).test(used);
  const printed = ["result", ...PRINTED.filter(has)];
  const main = [
    "static unsigned result, own;",
    ...(has("heap") ? ["heap = calloc(1, 4);"] : []),
    `${has("back") ? "if (!setjmp(back)) " : ""}result = f${helpers.length}(0, &own);`,
    `printf("%u${" %u".repeat(printed.length)}", own, ${printed.join(", ")});`,
  ];
  const code = `${functions}\nint main(void) {\n  ${main.join("\n  ")}\n}\n`;
  const preamble = ["typedef __SIZE_TYPE__ size_t;", "int printf(const char *, ...);", "unsigned g, G = 1;"];
  return [...preamble, ...needed(DECLARATIONS, code), code].join("\n");
}

const some = <Item>(item: fc.Arbitrary<Item>, minLength: number, maxLength: number): fc.Arbitrary<Item[]> =>
  fc.noBias(fc.array(item, { minLength, maxLength }));

/** The text of a valid GNU C program, which may well be undefined or never end. */
export const programs: fc.Arbitrary<string> = fc
  .tuple(
    some(fc.constantFrom(...OBJECTS), 1, 3),
    some(fc.constantFrom(...OTHER_FORMS), 1, 4),
    some(some(sketches(1), 1, 3), 1, 2),
    some(sketches(2), 1, 1),
  )
  .map(([objects, others, helpers, top]) =>
    programText({ objects, forms: [...COMMON_FORMS, ...others, ...others] }, helpers, top),
  );
