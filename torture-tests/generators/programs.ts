/**
 * Small programs whose outcomes depend on the order of evaluation.
 *
 * Each program draws a few objects and a few forms from the tables below and uses only those, so that its operations
 * meet often. In a form, `$E` is an expression, `$L` an lvalue, `$N` a small number and `$F` an earlier function.
 */
import fc from "fast-check";

interface Palette {
  /** Integer lvalues. `x`, `q`, `slot`, `cell`, `k` and `local` belong to each function. */
  readonly objects: readonly string[];
  readonly forms: readonly string[];
}

/** Those that every program has, each as often as it should be picked. */
const COMMON_FORMS = ["$L", "($E + $E)", "($E - $E)", "$F($E, &cell)", "$F($N, q)", "($L = $E)"];

/** Things that bear on one another. */
const THEMES: Readonly<Record<string, Palette>> = {
  sequencing: {
    objects: ["g", "g", "G", "slot", "x", "cell", "*q"],
    forms: [
      ...["($L += $E)", "$L++", "--$L", "($L = $L = $E)", "($L = $N)", "($E, $E)", "($E && $E)", "($E || $E)"],
      ...["($E ? $E : $E)", "two($E, $E)", "($E & 1 ? $F : $F)($E, q)", "count()", "(unsigned[]){$E, $E}[1]"],
    ],
  },
  pointers: {
    objects: ["g", "*p", "*p", "*q", "cell", "array[1]", "array[g & 1]", "*(g & 1 ? &G : p)", "*(unsigned char *)&g"],
    forms: [
      ...["(p = &G, $N)", "*(p = q)", "*(p = &array[$E & 1])", "(p == &g)", "(q = &G, $N)", "$F($E, &g)"],
      ...["(array[$E & 1] = $E)", "array[$E]", "*(unsigned *)(size_t)&g", "*&(unsigned){$E}", "(p = 0, $N)"],
    ],
  },
  heap: {
    objects: ["*heap", "*k", "g"],
    forms: [
      ...["drop()", "drop()", "(free(heap), $N)", "(heap = calloc(1, 4), $N)", "(heap = realloc(heap, 8), $N)"],
      ...["!heap", "!k", "(k++, $N)", "(heap ? *heap : 9)", "(k = heap, $N)", "second(k, $E)", "!peek()", "*peek()"],
    ],
  },
  aggregates: {
    objects: ["pair.a", "pair.b", "local.a", "bits.low", "bits.high", "overlay.whole", "overlay.part[1]", "g"],
    forms: [
      ...["sum(pair)", "sum(make($E))", "make($E).b", "(pair = make($E)).a", "(local = pair).b", "(pair = local).a"],
      ...["sum((struct pair){$E, $E})", "(struct pair){$E, $E}.a", "!memset(&pair, $N, 4)", "$L++"],
    ],
  },
  faults: {
    objects: ["g", "g", "slot", "byte"],
    forms: [
      ...["(6 / $L)", "(6 / $E)", "(6 / !$L)", "share()", "spin()", "($L = 1)", "$L++", "(unsigned[]){$E, $E}[0]"],
      ...["({ while ($L == 1) {} $N; })", "({ while (!$L) {} $N; })", "($L ? $N : $E)"],
    ],
  },
  jumps: {
    objects: ["g", "slot", "cell", "*q"],
    forms: [
      ...["(exit(g & 7), 0)", "($L ? (exit($N), 0) : $N)", "($L ? (abort(), 0) : $N)", "($L = 1)", "$L++"],
      ...["(longjmp(back, 1), 0)", "($L ? (longjmp(back, 1), 0) : $N)", "({ if ($E) return $L; $N; })"],
      ...["({ if ($E) goto end; $N; })", "({ goto end; $N; })"],
    ],
  },
  statements: {
    objects: ["g", "slot", "x", "array[slot & 1]"],
    forms: ["({ $L = $E; $E; })", "({ unsigned t = $E; t + $E; })", "({ char v[1 + ($E & 1)]; sizeof v; })", "$L++"],
  },
  library: {
    objects: ["g", "G"],
    forms: [
      ...["putchar('a' + $N)", "putchar('a' + $E % 8)", "getchar()", "(rand() % 3)", "(memcpy(&g, &G, 4), $N)"],
      ...["!memcmp(&g, &G, 4)", "(exit($N), 0)"],
    ],
  },
};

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
const PRINTED = [
  "g",
  "G",
  "byte",
  "array[0]",
  "array[1]",
  "pair.a",
  "pair.b",
  "bits.low",
  "bits.high",
  "overlay.whole",
];

/** Picks a form, fills its `$E`s with `operands` and its other holes by `details`. It shrinks towards a number. */
interface Sketch {
  readonly pick: number;
  readonly details: readonly number[];
  readonly operands: readonly Sketch[];
}

const index = fc.noBias(fc.nat(839));

function sketches(depth: number): fc.Arbitrary<Sketch> {
  const operands = depth === 0 ? fc.constant([]) : fc.noBias(fc.array(sketches(depth - 1), { maxLength: 3 }));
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
    const leaves = ["$N", ...(callable > 0 ? ["$F($N, q)"] : []), ...forms.filter((leaf) => !leaf.includes("$E"))];
    const leaf = { pick: 0, details: [Math.floor(detail / 7), Math.floor(detail / 29)], operands: [] };
    return fill(among(leaves, detail), leaf, palette, callable);
  });
}

function needed(table: typeof DECLARATIONS, text: string): string[] {
  return table.filter(([name]) => name.test(text)).map(([, declaration]) => declaration);
}

function functionText(number: number, body: readonly Sketch[], result: string, palette: Palette): string {
  const statements = body.map((sketch, position) =>
    fill(position === body.length - 1 ? result : among(STATEMENTS, sketch.pick), sketch, palette, number),
  );
  if (statements.some((statement) => statement.includes("goto end")))
    statements.push(`end: return 7 + ${palette.objects[0]};`);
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

const themes = fc.constantFrom(...Object.values(THEMES));

const palettes: fc.Arbitrary<Palette> = fc
  .noBias(fc.tuple(themes, themes, some(index, 1, 2), some(index, 2, 4), some(index, 0, 2)))
  .map(([major, minor, objects, majorForms, minorForms]) => ({
    objects: objects.map((pick) => among(major.objects, pick)),
    forms: [
      ...COMMON_FORMS,
      ...majorForms.flatMap((pick) => [among(major.forms, pick), among(major.forms, pick)]),
      ...minorForms.map((pick) => among(minor.forms, pick)),
    ],
  }));

/** The text of a valid GNU C program, which may well be undefined or never end. */
export const programs: fc.Arbitrary<string> = fc
  .tuple(palettes, some(some(sketches(1), 1, 2), 1, 2), fc.oneof(sketches(1), sketches(2)))
  .map(([palette, helpers, top]) => programText(palette, helpers, [top]));
