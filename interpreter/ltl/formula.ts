/** Formulas of linear temporal logic without "next", in negation normal form. */

export type Formula =
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "atom"; readonly atom: number; readonly value: boolean }
  | { readonly kind: "and" | "or" | "until" | "release"; readonly left: Formula; readonly right: Formula };

const DUALS = { and: "or", or: "and", until: "release", release: "until" } as const;
const truth = (value: boolean): Formula => ({ kind: "constant", value });

export function negation(formula: Formula): Formula {
  if (formula.kind === "constant" || formula.kind === "atom") return { ...formula, value: !formula.value };
  return { kind: DUALS[formula.kind], left: negation(formula.left), right: negation(formula.right) };
}

export class FormulaError extends Error {}

const LONGEST = 200;

/**
 * From the tightest: `! [] <>`, then `U R`, `&&`, `||` and `->`; `U`, `R` and `->` group to the right.
 * `atomNumber` is given the text between each pair of braces.
 */
export function parseFormula(text: string, atomNumber: (expression: string) => number): Formula {
  const tokens = tokenize(text);
  if (tokens.length > LONGEST) throw new FormulaError(`it has more than ${LONGEST} parts`);
  let at = 0;
  const takes = (token: string): boolean => tokens[at] === token && ++at > 0;
  const expected = (what: string): FormulaError =>
    new FormulaError(`expected ${what}, but found ${at < tokens.length ? `\`${tokens[at]}\`` : "the end"}`);
  const unary = (): Formula => {
    if (takes("!")) return negation(unary());
    if (takes("[]")) return { kind: "release", left: truth(false), right: unary() };
    if (takes("<>")) return { kind: "until", left: truth(true), right: unary() };
    if (takes("true") || takes("false")) return truth(tokens[at - 1] === "true");
    if (tokens[at]?.startsWith("{"))
      return { kind: "atom", atom: atomNumber(tokens[at++].slice(1, -1).trim()), value: true };
    if (!takes("(")) throw expected("a C expression in braces, `(`, `!`, `[]` or `<>`");
    const inner = implication();
    if (!takes(")")) throw expected("`)`");
    return inner;
  };
  const temporal = (): Formula => {
    const left = unary();
    const kind = takes("U") ? "until" : takes("R") ? "release" : null;
    return kind ? { kind, left, right: temporal() } : left;
  };
  const chain = (token: string, kind: "and" | "or", operand: () => Formula) => (): Formula => {
    let left = operand();
    while (takes(token)) left = { kind, left, right: operand() };
    return left;
  };
  const disjunction = chain("||", "or", chain("&&", "and", temporal));
  const implication = (): Formula => {
    const left = disjunction();
    return takes("->") ? { kind: "or", left: negation(left), right: implication() } : left;
  };
  const formula = implication();
  if (at < tokens.length) throw expected("an operator");
  return formula;
}

function tokenize(text: string): string[] {
  const pattern = /\{(?:'(?:\\.|[^'])*'|"(?:\\.|[^"])*"|[^{}'"])*\}|\[\s*\]|<\s*>|&&|\|\||->|\w+|\S/g;
  return (text.match(pattern) ?? []).map((token) => {
    if (token === "{") throw new FormulaError("a `{` has no `}`");
    return token.startsWith("{") ? token : token.replace(/\s/g, "");
  });
}
