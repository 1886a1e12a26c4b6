/** Generic walks over core terms. */
import type { Expression, Initializer, Place, Size, Statement } from "./terms.js";

export type Term = Expression | Place;

const sizes = (size: Size | null): Term[] => (size === null || typeof size === "number" ? [] : [size]);
const valuesOf = (initializer: Initializer | null): Term[] => initializer?.entries.map((entry) => entry.value) ?? [];
const present = (...terms: (Term | null | undefined)[]): Term[] => terms.filter((term) => term != null);

/** The terms directly inside a term; for a statement expression, those of all its statements. */
export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "local":
    case "static":
    case "function":
    case "constant":
    case "label-address":
    case "unsupported":
      return [];
    case "dereference":
      return [term.pointer];
    case "member":
      return [term.base];
    case "compound-literal":
      return valuesOf(term.initializer);
    case "temporary":
      return [term.value];
    case "load":
    case "address":
      return [term.place];
    case "decay":
      return [term.place, ...sizes(term.size)];
    case "member-pointer":
      return [term.place, ...sizes(term.offset), ...sizes(term.size)];
    case "measure":
      return term.lengths;
    case "assign":
      return [term.place, term.value];
    case "modify":
      return [term.place, term.operand, ...sizes(term.modification.kind === "pointer" ? term.modification.stride : 0)];
    case "convert":
    case "unary":
      return [term.operand];
    case "binary":
    case "compare":
      return [term.left, term.right];
    case "pointer-add":
      return [term.pointer, term.index, ...sizes(term.stride)];
    case "pointer-difference":
      return [term.left, term.right, ...sizes(term.stride)];
    case "conditional":
      return [term.condition, term.whenTrue, term.whenFalse];
    case "sequence":
      return [term.first, term.second];
    case "call":
      return [term.callee, ...term.arguments];
    case "builtin":
      return term.arguments;
    case "array-length":
      return [term.length];
    case "statements":
      return [...fullExpressions(term.body), ...present(term.result)];
  }
}

/** The outermost terms of some statements and of the statements inside them. */
export function fullExpressions(statements: readonly Statement[]): Term[] {
  const found: Term[] = [];
  const pending = [...statements];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    const { terms = [], inner = [] } = partsOf(statement);
    for (const term of terms) found.push(term);
    for (const nested of inner) pending.push(nested);
  }
  return found;
}

function partsOf(statement: Statement): { terms?: Term[]; inner?: readonly Statement[] } {
  switch (statement.kind) {
    case "evaluate":
      return { terms: [statement.expression] };
    case "block":
      return { inner: statement.body };
    case "declare":
      return { terms: [...valuesOf(statement.initializer), ...present(statement.cleanup)] };
    case "declare-array":
      return { terms: [statement.size, ...statement.lengths] };
    case "if":
      return {
        terms: [statement.condition],
        inner: statement.whenFalse ? [statement.whenTrue, statement.whenFalse] : [statement.whenTrue],
      };
    case "loop":
      return { terms: present(statement.condition, statement.step), inner: [statement.body] };
    case "switch":
      return { terms: [statement.value], inner: [statement.body] };
    case "computed-goto":
      return { terms: [statement.target] };
    case "return":
      return { terms: present(statement.value) };
    case "label":
    case "goto":
      return {};
  }
}

/** Visits the terms and all their subterms, each before those inside it. */
export function visitTerms(terms: readonly Term[], visit: (term: Term) => void): void {
  const pending = [...terms];
  for (let term = pending.pop(); term; term = pending.pop()) {
    visit(term);
    for (const inner of subterms(term)) pending.push(inner);
  }
}
