/** Operators and conversions of every type, made hot on tame operands and then given each pair of some edge values. */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";

const COMPUTATIONS: Grammar = {
  symbols: {
    Operand: few(
      3,
      `(a $Operator b) | ($Operand $Operator $Operand) | ($Operand $Operator $Constant) | ($Constant $Operator $Operand)
      ($Operand {{<|<=|>|>=|==|!=}} $Operand) | (-$Operand) | (!$Operand) | (($Type)$Operand) | (($Type)$Operand)
      ($Operand ? $Operand : $Operand) | ($Operand {{&&|&& !}} $Operand)`,
      "a | b | a | b",
    ),
    Computation: `return a $Operator b; | return a $Operator b; | return a $Operator b; | return $Operand $Operator $Operand; | return $Operand;
      return a $Operator $Constant; | return ($Type){{a|b}}; | return {{-|$Unary}}{{a|b}};
      a $Operator= $Operand; return a; | kept = a; kept $Operator= b; return kept;
      {{a++|a--|++a|--a}}; return a; | kept = a; return {{kept++|kept--|++kept|--kept}};`,
  },
  declarations: { kept: "static @Left kept;" },
};

const INTEGERS: Grammar = {
  symbols: {
    Type: few(
      1,
      "$Integer | $Integer | $Integer | {{|unsigned}} _BitInt({{7|24|33|53|54|65|128}})",
      "$Integer | $Integer",
    ),
    Left: "int | unsigned | long long | unsigned long long | $Type | $Type",
    Right: "@Left | @Left | $Type",
    Result: "unsigned long long",
    Operator: "+ | - | * | / | % | << | >> | {{&|^|@Or}}",
    Or: "|",
    Unary: "~",
    Constant: "$Edge | {{1|5|31|32|33|63}}",
    Wide: "long long",
    Computation: `fields.{{low|high}} = a; fields.{{low|high}} $Operator= b; return fields.low + fields.high;
      return (fields.{{low|high}} = a) + (b & 1); | return ((a ^ b) $Operator {{b|$Constant}}) $Operator {{a|$Constant}};`,
  },
  declarations: {
    fields: "static struct { {{int|unsigned}} low : {{1|3|8|17}}; {{int|unsigned}} high : {{7|15|31|32}}; } fields;",
    show: 'static void show(unsigned long long value) { printf("%llx", value); }',
  },
};

const FLOATS: Grammar = {
  symbols: {
    Type: "$Floating | $Floating | $Integer",
    Left: "$Floating",
    Right: "@Left | $Type",
    Result: "long double",
    Operator: "+ | - | * | /",
    Unary: "!",
    Constant: "{{0.1|3|0.5f|1e300|0}}",
    Wide: "long double",
    Computation: `return ($Integer)a; | return ({{int|unsigned|long long}})a; | return {{sqrt|floor|rint}}(a); | return fmod(a, b);
      $Floating _Complex z = a; double _Complex w = z {{+|*|-}} b; return __real__ (w {{+|-}} z);`,
  },
  declarations: {
    show: 'static void show(long double value) { if (value == value) printf("%La", value); }',
  },
};

/** Flags and the rounding direction, which the host's own arithmetic knows nothing of. */
const ROUNDING = "fesetround({{FE_UPWARD|FE_DOWNWARD|FE_TOWARDZERO}});";

/** Those of a type of any width: all ones, only the sign bit, and all but that. */
const extremes = (type: string): string[] => {
  const sign = `(1ull << (sizeof(${type}) > 8 ? 63 : 8 * sizeof(${type}) - 1))`;
  return ["-1", `-${sign}`, `${sign} - 1`];
};

const COMPUTATIONS_IN_EACH = 6;

export function arithmetic(dice: Dice): Program {
  const isFloating = dice.oneIn(3);
  const rounds = isFloating && dice.oneIn(4);
  const lefts = isFloating ? dice.several(5, 5, () => "$Real") : [...extremes("@Left"), "$Edge", "{{0|1|$Edge}}"];
  const counts = ["{{0|1}}", "8 * sizeof(+(@Left)0) - {{0|0|1}}"];
  const rights = isFloating ? lefts : ["-1", dice.pick(extremes("@Right")), ...counts, "$Edge"];
  const start = `
    static @Wide lefts[] = {${lefts.join(", ")} };
    static @Wide rights[] = {${rights.join(", ")} };
    static @Result compute(int which, @Left a, @Right b) {
      ${fork(COMPUTATIONS_IN_EACH, "$Computation", "which")}
      return 0;
    }
    int main(void) {
      for (int round = 0; round < @Rounds; round++) {
        for (int which = 0; which < ${COMPUTATIONS_IN_EACH}; which += 2) compute(which, 2, 1);
      }
      ${rounds ? ROUNDING : ""}
      int n = cexplore_choose(0, ${25 * COMPUTATIONS_IN_EACH - 1});
      show(compute(n / 25, lefts[n % 5], rights[n / 5 % 5]));
      ${rounds ? 'printf(" %d", fetestexcept(FE_DIVBYZERO + FE_INVALID) != 0);' : ""}
      return n;
    }`;
  return sequential(dice, start, COMPUTATIONS, isFloating ? FLOATS : INTEGERS);
}
