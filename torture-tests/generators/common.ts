/** What the grammars of programs with one thread have in common. */
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program, write } from "./grammar.js";

const SCALARS: Grammar = {
  symbols: {
    N: "0 | 1 | 2",
    Integer: few(
      3,
      `int | int | unsigned | unsigned | long long | long long | unsigned long long | unsigned long long | long
      short | unsigned short | signed char | unsigned char | char | _Bool`,
    ),
    Floating: few(2, "float | float | double | double | long double"),
    Edge: `0 | 1 | -1 | {{2|3|7|-2|-7}} | {{31|32|33|63|64|30|15|16}} | {{127|128|255|256|-128|32767|32768|65535|-32768}}
      {{0x7fffffff|0x7ffffffe|0x40000000|46341|65536}} | (-0x7fffffff - {{0|1|1}}) | {{0x80000000|0xffffffff|0x100000000}}
      {{|-}}{{0x1fffffffffffff|0x20000000000000|0x20000000000001|94906267|16777217|0x20000020000001}}
      {{0x7fffffffffffffff|0x4000000000000000|0x123456789abcdef|3037000500}} | (-0x7fffffffffffffff - {{0|1}})`,
    Real: `{{|-}}{{0.0|0.5|1.0|1.5|0.1|3.0}} | {{|-}}{{1e-45|1e-320|1e38|3.5e38|1.7e308|__builtin_inf()|__builtin_nan("")}}
      {{|-}}{{2147483647.5|2147483648.0|2147483649.0|4294967296.0|0x1p63|0x1p64|0x1p53|255.5|256.0|0.99}} | $Edge`,
  },
};

/** A `switch` with `count` cases of one form. By default each has an execution of its own. */
export function fork(count: number, form: string, selector = `cexplore_choose(0, ${count - 1})`): string {
  const cases = Array.from(
    { length: count },
    (_, index) => `case ${index}: { ${form.replace("%case", `${index}`)} } break;`,
  );
  return `switch (${selector}) { ${cases.join(" ")} }`;
}

const TARGETS = ["i386", "powerpc", "aarch64", "win64"];
const ALLOWED = ["signed-overflow", "invalid-shift", "strict-aliasing", "out-of-subobject", "inactive-union-member"];

/**
 * A loop of `@Rounds` makes its code hot. That takes hundreds of rounds, so most programs have a few, and have their
 * code generated early.
 */
export function sequential(dice: Dice, start: string, ...grammars: readonly Grammar[]): Program {
  const isLong = start.includes("@Rounds") && dice.oneIn(24);
  const rounds = { symbols: { Rounds: isLong ? "400" : "2 | 3 | 4" } };
  const options: Program["options"] = {
    stdin: "12 abc",
    ...(dice.oneIn(6) && { target: dice.pick(TARGETS) }),
    ...(dice.oneIn(12) && { allow: [dice.pick(ALLOWED)] }),
    ...(dice.oneIn(24) && { strictUnions: true }),
  };
  const source = write(dice, start, SCALARS, rounds, ...grammars);
  return { source, options, ...(!isLong && { warmUp: dice.pick([0, 0, 0, 0, 0, 20]) }) };
}
