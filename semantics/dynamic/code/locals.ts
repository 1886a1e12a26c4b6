/** Decides where each variable of a function lives. A scalar whose address is never taken needs no block. */
import { Origin } from "../../../memory-model/block.js";
import { CONST, constantSize, isScalar } from "../../../memory-model/types.js";
import { routeOf, subscriptedArray } from "../../core/lvalues.js";
import type { FunctionDefinition, Variable } from "../../core/program.js";
import type { Statement } from "../../core/terms.js";
import { fullExpressions, subterms, type Term, visitTerms } from "../../core/traverse.js";
import { qualifiersOf } from "../../static/compatibility.js";
import type { Local } from "./routine.js";

/** The parameters take the first slots, in order. */
export function placeLocals(definition: FunctionDefinition): Local[] {
  const { escaping, inMemory } = survey(definition);
  return [...new Set([...definition.parameters, ...definition.variables])].map((variable, slot) => {
    const { name, type, alignment, location } = variable;
    const escapes = escaping.has(variable);
    const needsBlock = escapes || inMemory.has(variable) || !isScalar(type);
    const readOnly = (qualifiersOf(type) & CONST) !== 0;
    const origin = needsBlock ? new Origin("automatic", name, type, alignment, readOnly, location) : null;
    return { variable, slot, origin, size: constantSize(type), escapes };
  });
}

function survey(definition: FunctionDefinition): { escaping: Set<unknown>; inMemory: Set<Variable> } {
  const escaping = new Set<unknown>();
  const inMemory = new Set<Variable>();
  const subscripted = new Set<Term | null>();
  visitTerms(fullExpressions([definition.body]), (term) => {
    if (term.kind === "dereference") subscripted.add(subscriptedArray(term.pointer));
    else if (term.kind === "address" || (term.kind === "decay" && !subscripted.has(term)))
      escaping.add(routeOf(term.place).named);
    else if (term.kind === "member" && term.base.kind === "local") inMemory.add(term.base.variable);
    else if (term.kind === "compound-literal") inMemory.add(term.variable);
    else if (term.kind === "statements") for (const variable of sharedWith(term)) escaping.add(variable);
  });
  return { escaping, inMemory };
}

/** The outer variables that a statement expression uses. Like a call, it is ordered by what it does to memory. */
function sharedWith(expression: Extract<Term, { kind: "statements" }>): Variable[] {
  const used = new Set<Variable>();
  const own = new Set(declaredIn(expression));
  visitTerms(subterms(expression), (term) => {
    if (term.kind === "local") used.add(term.variable);
    if (term.kind === "statements") for (const variable of declaredIn(term)) own.add(variable);
  });
  return [...used].filter((variable) => !own.has(variable));
}

function declaredIn({ variables, body }: { variables: readonly Variable[]; body: readonly Statement[] }): Variable[] {
  return [...variables, ...body.flatMap((statement) => (statement.kind === "block" ? declaredIn(statement) : []))];
}
