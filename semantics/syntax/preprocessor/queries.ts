/** The operators that ask what the implementation has: `__has_include`, `__has_attribute` and their kin. */
import { libraryFunction } from "../../library/index.js";
import { type Evaluator, embedding } from "./embed.js";
import type { Expander } from "./expander.js";
import { headerNameIn } from "./files.js";
import type { Inclusion } from "./inclusion.js";
import type { PpToken } from "./pp-token.js";
import { invalid } from "./unit.js";

const STANDARD_ATTRIBUTES: ReadonlyMap<string, number> = new Map([
  ["deprecated", 201904],
  ["fallthrough", 201904],
  ["maybe_unused", 201904],
  ["nodiscard", 202003],
  ["noreturn", 202202],
  ["_Noreturn", 202202],
  ["reproducible", 202207],
  ["unsequenced", 202207],
]);

/** Those that are honoured, and those that never change what a defined program does. */
const GNU_ATTRIBUTES =
  /^(?:alias|aligned|alloc_size|always_inline|artificial|cleanup|cold|const|constructor|deprecated|destructor|fallthrough|flatten|format|format_arg|gnu_inline|hot|leaf|malloc|may_alias|mode|no_instrument_function|noclone|noinline|noipa|nonnull|nonstring|noreturn|nothrow|packed|pure|returns_nonnull|returns_twice|section|sentinel|unused|used|visibility|warn_unused_result|weak)$/;

/** The builtins that are syntax or are typed by a rule of their own, and so are in no header. */
const LANGUAGE_BUILTINS =
  /^__builtin_(?:offsetof|has_attribute|types_compatible_p|choose_expr|constant_p|classify_type|expect|unreachable|va_(?:start|arg|end|copy))$/;

/** The tokens between the parentheses that follow `operator`. */
function operandOf(operator: PpToken, rest: Expander): PpToken[] {
  const tokens: PpToken[] = [];
  if (rest.next()?.text === "(") {
    for (let depth = 0, token = rest.next(); token; token = rest.next()) {
      if (token.text === "(") depth++;
      else if (token.text === ")" && depth-- === 0) return tokens;
      tokens.push(token);
    }
  }
  throw invalid(`\`${operator.text}\` needs an operand in parentheses`, operator, "6.10.1p1");
}

/** The value of `__has_attribute`, `__has_c_attribute` or `__has_builtin`; null for any other `operator`. */
export function featureQuery(operator: PpToken, rest: Expander): number | null {
  if (!/^__has_(?:attribute|c_attribute|builtin)$/.test(operator.text)) return null;
  const tokens = operandOf(operator, rest);
  const scoped = tokens.length === 4 && tokens[1].text === ":" && tokens[2].text === ":";
  const last = tokens[tokens.length - 1];
  if ((tokens.length !== 1 && !scoped) || last.kind !== "identifier") {
    throw invalid(`\`${operator.text}\` needs a name as its operand`, operator, "6.10.1p1");
  }
  if (operator.text === "__has_builtin") {
    const known = libraryFunction(last.text) ?? libraryFunction(last.text.replace(/^__builtin_/, ""));
    return Number(known !== undefined || LANGUAGE_BUILTINS.test(last.text));
  }
  const bare = ({ text }: PpToken): string => text.replace(/^__(.+)__$/, "$1");
  const gnu = Number(GNU_ATTRIBUTES.test(bare(last)));
  if (scoped) return bare(tokens[0]) === "gnu" ? gnu : 0;
  const standard = STANDARD_ATTRIBUTES.get(bare(last)) ?? 0;
  return operator.text === "__has_c_attribute" ? standard : gnu || standard;
}

/** The value of `__has_include`, `__has_include_next` or `__has_embed`; null for any other `operator`. */
export function fileQuery(operator: PpToken, rest: Expander, inclusion: Inclusion, evaluate: Evaluator): number | null {
  if (!/^__has_(?:include|include_next|embed)$/.test(operator.text)) return null;
  const tokens = operandOf(operator, rest);
  const header = headerNameIn(tokens);
  const embeds = operator.text === "__has_embed";
  if (!header || (!embeds && header.length < tokens.length)) {
    throw invalid(`\`${operator.text}\` needs <FILE> or "FILE"`, operator, "6.10.1p1");
  }
  const next = operator.text === "__has_include_next";
  const source = inclusion.files.find(header.name, header.angled, inclusion.current.source, next);
  if (!source || !embeds) return source ? 1 : 0;
  const { bytes, unknown } = embedding(source, tokens.slice(header.length), evaluate);
  return unknown ? 0 : bytes.length > 0 ? 1 : 2;
}
