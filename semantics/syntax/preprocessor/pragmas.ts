/** 6.10.6, 6.10.9: the pragmas that the preprocessor acts on or checks. The rest are passed to the parser. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expander } from "./expander.js";
import type { Inclusion } from "./inclusion.js";
import { Lexer } from "./lexer.js";
import { type PpToken, placeOf, spell } from "./pp-token.js";
import { invalid, type Unit } from "./unit.js";

/** 6.10.6p2. */
const STANDARD_PRAGMA = /^STDC (?:FP_CONTRACT|FENV_ACCESS|CX_LIMITED_RANGE) (?:ON|OFF|DEFAULT)$/;
const C23_PRAGMA = /^STDC (?:FENV_ROUND|FENV_DEC_ROUND) FE_\w+$/;

/** Gives the token that stands for the pragma in the output, or null when nothing is left to do. */
export function pragma(unit: Unit, inclusion: Inclusion, place: PpToken, tokens: readonly PpToken[]): PpToken | null {
  const text = spell(tokens);
  const location = placeOf(place);
  switch (tokens[0]?.text) {
    case "once":
      inclusion.readOnce(inclusion.current.source.name, null);
      return null;
    case "push_macro":
    case "pop_macro": {
      const name = /^\w+ ?\( ?"([^"]+)" ?\)$/.exec(text)?.[1];
      if (name === undefined) throw invalid(`\`#pragma ${tokens[0].text}\` needs ("NAME")`, place);
      if (tokens[0].text === "push_macro") unit.macros.push(name);
      else unit.macros.pop(name);
      return null;
    }
    case "STDC":
      if (STANDARD_PRAGMA.test(text) || (unit.dialect.year >= 2023 && C23_PRAGMA.test(text))) break;
      unit.undefinedByTheLetter(undefinedBehaviour("invalid-standard-pragma", { text }), location);
      return null;
    case "GCC": {
      const message = spell(tokens.slice(2));
      if (tokens[1]?.text === "warning") unit.diagnostics.warn(`#pragma GCC warning ${message}`, location);
      else if (tokens[1]?.text !== "error") break;
      else unit.diagnostics.undefinedText(undefinedBehaviour("failing-pragma", { message }), location);
      return null;
    }
  }
  return place.replacedBy("pragma", text);
}

/** 6.10.9: reads what follows `_Pragma`, and gives the tokens of the pragma that it spells. */
export function pragmaOperand(unit: Unit, operator: PpToken, rest: Expander): PpToken[] {
  const literal = rest.next()?.text === "(" ? rest.next() : null;
  if (literal?.kind !== "string" || rest.next()?.text !== ")") {
    throw invalid("`_Pragma` needs one string literal in parentheses", operator, "6.10.9p1");
  }
  const text = literal.text.slice(literal.text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, "$1");
  return new Lexer(unit, "<_Pragma>", text, operator.bundled).restOfLine();
}
