/** What generated code does to many bytes at once: string functions and copies of structs, made hot and then given edge cases. */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import type { Grammar, Program } from "./grammar.js";

const STRINGS: Grammar = {
  symbols: {
    Array: `fixed | fixed | box.first | box.second | own | malloc(4) | calloc(1, 4) | (char *)calloc(1, 8192) + {{4092|4094|8188}}
      (char *)malloc(8) + {{0|4}} | (char *)box.first + 0 * sizeof box`,
    Filling: `memset(s, 'a', {{3|4|4}}); | memcpy(s, "{{abc|abcd|ab\\0d|\\377bc}}", 4); | strcpy(s, "{{a|ab|abc}}"); | s[0] = 'a'; s[2] = 0;
      memset(s, 'a', 4); s += {{3|4}};`,
    Use: "length(s) | length(s) | order(s, $Other) | order($Other, s)",
    Other: '"{{|a|aaa|aaaa|aaaaa|abc|abcd|b}}" | s',
  },
  declarations: {
    fixed: "static char fixed[4];",
    box: "static struct { char first[4], second[4]; } box;",
    length: "static int length(const char *s) { return strlen(s); }",
    order:
      "static int order(const char *s, const char *t) { int sign = strcmp(s, t); return (sign > 0) - (sign < 0); }",
  },
};

function strings(dice: Dice): Program {
  const start = `
    int main(void) {
      char own[4], *s;
      for (int i = 0; i < @Rounds; i++) { length("ab"); order("ab", "ac"); }
      ${fork(12, 's = $Array; $Filling printf("%case %d", $Use);')}
    }`;
  return sequential(dice, start, STRINGS);
}

const COPIES: Grammar = {
  symbols: {
    Members: `char a; int b; | short a; long b; | int a; char b; | unsigned a : 3; int b : 9; | int a, b; | char a; long double b;
      int a; union { char b; int wide; }; | char a; void *link; int b;`,
    Object:
      "&fixed[{{0|1}}] | &own[{{0|1}}] | calloc(1, sizeof *to) | malloc(sizeof *to) | (void *)((char *)calloc(1, 8192) + 4096 - _Alignof(struct record))",
    Filling:
      "memset(from, {{0|1}}, sizeof *from); | memset(from, 0, sizeof *from); | from->a = 1; from->b = 2; | from->a = 1;",
    Look: "to->a | (int)to->b | ((unsigned char *)to)[{{1|1|3|sizeof *to - 1}}] + 1 | !memcmp(to, from, sizeof *to)",
  },
  declarations: {
    record: "struct record { $Members };",
    fixed: "static struct record fixed[2];",
    same: "static struct record same(struct record s) { return s; }",
    copy: "static void copy(struct record *to, struct record *from) { {{*to = *from|*to = *from|*to = same(*from)|struct record t = *from; *to = t}}; }",
  },
};

/** The first store to a page after a fork is left to the rule, so each copy is made twice. */
function copies(dice: Dice): Program {
  const start = `
    int main(void) {
      struct record own[2], *to, *from;
      for (int i = 0; i < @Rounds; i++) copy(fixed, fixed + 1);
      ${fork(12, 'to = $Object; from = $Object; $Filling copy(to, from); copy(to, from); printf("%case %d", $Look);')}
    }`;
  return sequential(dice, start, COPIES);
}

export const bulk = (dice: Dice): Program => (dice.oneIn(2) ? strings : copies)(dice);
