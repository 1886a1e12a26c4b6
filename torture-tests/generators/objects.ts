/**
 * Accesses by every kind of lvalue. They are made hot on a fitting object, and then meet one that may be of another
 * type, dead, unset, too small, misaligned or constant.
 */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";

/** A type, and the arithmetic lvalues that a pointer `p` to it and an index `i` lead to. */
const VIEWS: readonly (readonly [type: string, places: string])[] = [
  ...[
    "int",
    "unsigned",
    "$Integer",
    "$Integer",
    "$Floating",
    "short",
    "long long",
    "unsigned char",
    "char",
    "_Bool",
  ].map((type) => [type, "p[i] | p[i] | *p | *(p + i) | (p + 1)[i - 1]"] as const),
  ["struct pair", "p->a | p->b | p[i].b | (&p->a)[i / 2] | (*p).a"],
  ["struct pair", "p[i].a | p[i].b"],
  ["struct twin", "p->a | p[i].b"],
  ["struct row", "p->v[i] | *p->v | p[i].v[1]"],
  ["struct padded", "p->c | p[i].i | ((unsigned char *)p)[4 * i]"],
  ["struct padded", "((unsigned char *)p)[1 + i] | ((unsigned char *)p)[1 + i]"],
  ["struct nested", "p->inner.b | p->tail[i] | (&p->inner)[i / 2].a"],
  ["struct flags", "p->low | p->high | p[i].whole"],
  ["union number", "p->i | p->f | p->halves[i] | *&p->i | (&p->f)[i / 2]"],
  ["struct tagged", "p->tag | p->as.i | p->as.f | *(int *)&p->as"],
  ["struct node", "p->n | p[i].n | p->next->n"],
  ["struct flexible", "p->count | p->items[i]"],
  ["cells", "(*p)[i] | p[i][0] | p[0][i]"],
  ["reference", "*p[i] | **p"],
];

/** What may be stored besides numbers. */
const LINKS: Readonly<Record<string, string>> = {
  "struct node": "p[i].next = p; p->next = {{p|p|p + 1}}; p[i].n = i;",
  reference: "p[i] = &anchor;",
};

export const RECORDS: Grammar = {
  declarations: {
    pair: "struct pair { int a, b; };",
    twin: "struct twin { int a, b; };",
    row: "struct row { int v[2]; };",
    padded: "struct padded { char c; int i; };",
    nested: "struct nested { struct pair inner; short tail[2]; };",
    flags: "struct flags { unsigned low : 3; int high : 9; int whole; };",
    number: "union number { int i; float f; short halves[2]; };",
    tagged: "struct tagged { int tag; union number as; };",
    node: "struct node { struct node *next; long n; };",
    flexible: "struct flexible { int count; short items[]; };",
    cells: "typedef int cells[2];",
    reference: "typedef int *reference;",
    anchor: "static int anchor = 5;",
  },
};

/** The type `@T`, and the functions `getT`, `putT` and `moveT`; or those of another `name`. */
function view(dice: Dice, name: string): Grammar {
  const [type, places] = dice.pick(VIEWS);
  const [T, place, other] = [`@${name}`, `$Place${name}`, `$Other${name}`];
  const copies = type === "cells" ? "" : `*p = *q; | *p = *q; | p[1] = *q; | ${T} t = *q; *p = t; | *p = *q;`;
  return {
    symbols: {
      [name]: type,
      [`Place${name}`]: few(2, places),
      [`Other${name}`]: few(2, places.replace(/\bp\b/g, "q")),
      [`Move${name}`]: `${copies} | mem{{cpy|move}}(p, q, sizeof *p{{||| / 2| * 2}});
        int i = 0; ${place} = (${other})++; | int i = 1; ${place} = (${other} = 2) + 1;
        int i = 1; ${place} = p {{==|==|<}} q; | int i = 0; ${place} = ({{q - p|(${other})--}}) + 1;
        ${T} *restrict r = p; memset(r, 0, sizeof *r); get${name}(q, 0);`,
    },
    declarations: {
      [`get${name}`]: `static long get${name}(${T} *p, int i) { return {{||||| 1 +}} ${place}; }`,
      [`put${name}`]: `static void put${name}(${T} *p, int i) { ${LINKS[type] ?? ""} {{${place} = i + 1|${place} = 2|${place} = 1; ${place} += 2|(${place})++}}; }`,
      [`move${name}`]: `static void move${name}(${T} *p, ${T} *q) { $Move${name} }`,
    },
  };
}

const OBJECTS: Grammar = {
  symbols: {
    Good: "{{calloc(4, sizeof(@T) + 8)|calloc(4, sizeof(@T) + 8)|fixed|fixed|calloc(8192, 1)}}",
    Target: few(
      8,
      `good | fixed | other | frozen | locked | locked | shaky | holder.head | holder.head + 1 | &holder.tail | &holder.rest
      overlay.t | overlay.u | unset | unset | gone() | 0 | "a string of enough letters" | (void *)(uintptr_t)fixed
      malloc(2 * sizeof(@T)) | malloc(2 * sizeof(@T)) | calloc(2, sizeof(@T)) | calloc(2, sizeof(@U) + sizeof(@T))
      malloc(sizeof(@T) {{- 1|+ 1|* 2 - 1}}) | {{malloc(8192)|calloc(1, 8192)}} | (char *)calloc(1, 8192) + {{4088|4092|4080}}
      (char *)calloc(4, 16) + {{1|2|4}} | (char *)fixed + {{1|2|4}} | fixed + {{1|2|3|4}} | bytes
      strerror(1000) | strerror(1000)`,
      "calloc(4, sizeof(@T))",
    ),
    I: "0 | 0 | 1 | 1 | {{2|2|-1|4}}",
    Deed: few(
      4,
      `putU((void *)p, $I); | putU((void *)p, $I); | putU((void *)p, 0); putU((void *)p, 1); | getU((void *)p, $I);
      moveT(p, {{good|p + 1|p|fixed}}); | moveT(good, p); | moveT(p, (void *)((char *)p + 4)); | moveU((void *)p, other);
      free(p); | p = realloc(p, {{1|2|4}} * sizeof *p); | memset(p, {{0|0|2}}, {{1|2|sizeof *p}}); | p++; | p = good;
      ((char *)p)[{{0|1|3|5}}] = 1; | ((short *)p)[{{0|1|2|3}}] = 1; | memcpy(p, {{other|good|unset}}, sizeof *p);
      memcpy((char *)p + 1, good, sizeof *p); | cexplore_choose(0, 1); | putT(good, 1); | getT(good, 1);`,
      "putT(p, $I); | putT(p, 0); putT(p, 1);",
    ),
    Use: `seen = getT(p, $I); | seen = getT(p, $I); | seen = getU((void *)p, $I); | putT(p, $I); seen = getT(p, $I);
      moveT(good, p); seen = getT(good, $I); | moveT(p, good); seen = get{{T|U}}((void *)p, $I);
      putT(p, $I); | putT(p, $I); seen = getU((void *)p, 0); | seen = p != good;`,
  },
  declarations: {
    fixed: "static @T fixed[4];",
    other: "static @U other[4];",
    frozen: "static const @T frozen[4];",
    shaky: "static volatile @T shaky[4];",
    holder: "static struct { @T head[2]; @T tail; {{const|volatile|}} @U rest; } holder;",
    overlay: "static union { @T t[2]; @U u[2]; } overlay;",
    bytes: "static _Alignas(16) char bytes[64];",
    gone: "static void *gone(void) { @T brief[2]; void *p = brief; return p; }",
  },
};

/** The first store to a page after a fork is left to the rule, so the choices are made before the objects are. */
export function objects(dice: Dice): Program {
  const start = `
    static void warm(@T *good, int rounds) {
      for (int i = 0; i < rounds; i++) { putT(good, i & 1); getT(good, i & 1); {{moveT(good + 2, good);|}} }
    }
    int main(void) {
      @T *good = $Good, *p;
      warm(good, @Rounds);
      int target = cexplore_choose(0, 4), deed = cexplore_choose(0, 2), use = cexplore_choose(0, 2);
      @T unset[4];
      const @T locked[4] = {0};
      long seen = 0;
      warm(good, 2);
      ${fork(5, "p = (void *)($Target);", "target")}
      ${fork(3, "{{|$Deed|$Deed}} {{|$Deed}} {{|||$Use}}", "deed")}
      ${fork(3, "{{||getT(good, 0);|$Deed}} $Use", "use")}
      printf("%ld", seen);
      return 9 * target + 3 * deed + use;
    }`;
  return sequential(dice, start, RECORDS, view(dice, "T"), view(dice, "U"), OBJECTS);
}
