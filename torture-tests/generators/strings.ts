/** The string functions that generated code has paths for, made hot and then given arrays that end at or near their null. */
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

export function strings(dice: Dice): Program {
  const start = `
    int main(void) {
      char own[4], *s;
      for (int i = 0; i < @Rounds; i++) { length("ab"); order("ab", "ac"); }
      ${fork(12, 's = $Array; $Filling printf("%case %d", $Use);')}
    }`;
  return sequential(dice, start, STRINGS);
}
