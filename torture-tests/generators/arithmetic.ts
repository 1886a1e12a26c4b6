/** Operators and conversions of every type, made hot on tame operands and then given each pair of some edge values. */
import { sequential } from "./common.js";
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
    Computation: `return a $Operator b; | return a $Operator b; | return $Operand $Operator $Operand; | return $Operand;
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
    Left: "$Type",
    Right: "@Left | $Type",
    Result: "unsigned long long",
    Operator: "+ | - | * | / | % | << | >> | {{&|^}} | @Or",
    Or: "|",
    Unary: "~",
    Constant: "$Edge | {{1|5|31|32|33|63}}",
    Value: "$Edge",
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
    Value: "$Real",
    Computation: `return ($Integer)a; | return ({{int|unsigned|long long}})a; | return {{sqrt|floor|rint}}(a); | return fmod(a, b);
      $Floating _Complex z = a; double _Complex w = z {{+|*|-}} b; return __real__ (w {{+|-}} z);`,
  },
  declarations: {
    show: 'static void show(long double value) { if (value == value) printf("%La", value); }',
  },
};

/** Flags and the rounding direction, which the host's own arithmetic knows nothing of. */
const ROUNDING = "fesetround({{FE_UPWARD|FE_DOWNWARD|FE_TOWARDZERO}});";

export function arithmetic(dice: Dice): Program {
  const isFloating = dice.oneIn(3);
  const rounds = isFloating && dice.oneIn(4);
  const values = (value: string): string => `{ ${dice.several(4, 4, () => value).join(", ")} }`;
  const start = `
    static volatile ${isFloating ? "long double" : "long long"} lefts[] = ${values("$Value")};
    static volatile long long rights[] = ${values("$Edge")};
    static @Result first(@Left a, @Right b) { $Computation }
    static @Result second(@Left a, @Right b) { $Computation }
    int main(void) {
      @Result (*compute)(@Left, @Right) = cexplore_choose(0, 1) ? first : second;
      for (int round = 0; round < @Rounds; round++) compute(2, 1);
      ${rounds ? ROUNDING : ""}
      int i = cexplore_choose(0, 3);
      int j = cexplore_choose(0, 3);
      @Left a = lefts[i];
      @Right b = ${isFloating ? "{{lefts|lefts|rights}}" : "rights"}[j];
      show(compute(a, b));
      putchar(compute == first ? 'f' : 's');
      ${rounds ? 'printf(" %d", fetestexcept(FE_DIVBYZERO + FE_INVALID) != 0);' : ""}
      j += 4 * i;
      return j;
    }`;
  return sequential(dice, start, COMPUTATIONS, isFloating ? FLOATS : INTEGERS);
}
