/**
 * 6.9.1p10, 6.7.6.2p6: an argument is converted to the type that its parameter has in the definition, so the array
 * lengths of the two must agree. This covers a length that is simply another parameter, as in `int a[][n]`.
 */
import { type ArrayType, isScalar, type Type } from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { after, assign, lengthTerm, load, unsequenced } from "../operands.js";
import { isVariablyModified } from "../type-properties.js";
import { sameLength } from "./array-lengths.js";

/** An array type within an argument's type, and the index of the parameter that gives its length. */
type Requirement = readonly [given: ArrayType, parameter: number];

function requirementsOn(
  argument: Type,
  parameters: readonly Syntax.ParameterDeclaration[],
  index: number,
): Requirement[] {
  const requirements: Requirement[] = [];
  const earlier = parameters.slice(0, index).map(({ declarator }) => declarator.name?.name);
  let type = argument;
  for (const derivation of parameters[index].declarator.derivations.toReversed()) {
    const size = derivation.kind === "array" ? derivation.size : null;
    if (type.kind === "array" && size && size !== "*" && size.kind === "identifier" && earlier.includes(size.name))
      requirements.push([type, earlier.indexOf(size.name)]);
    if (type.kind !== "pointer" && type.kind !== "array") break;
    type = type.kind === "pointer" ? type.referenced : type.element;
  }
  return requirements;
}

/** Any other length might change a parameter before it is read. */
function hasPlainLengths({ declarator }: Syntax.ParameterDeclaration): boolean {
  return declarator.derivations.every(
    (each) =>
      each.kind !== "array" || !each.size || each.size === "*" || ["identifier", "number"].includes(each.size.kind),
  );
}

/** `term`, with its checks if it calls a function of this unit. `values` are its arguments before conversion. */
export function withArgumentLengthChecks(cx: Context, term: Expression, values: readonly Expression[]): Expression {
  if (term.kind !== "call" || !term.signature.parameters?.some(isVariablyModified) || !cx.inBlock) return term;
  const { callee, location } = term;
  const name = callee.kind === "address" && callee.place.kind === "function" ? callee.place.symbol.name : "";
  const prototype = cx.definitions.get(name)?.derivations.at(-1);
  const parameters = prototype?.kind === "function" ? prototype.parameters : null;
  if (parameters?.length !== values.length || !parameters.every(hasPlainLengths)) return term;
  const requirements = values.flatMap(({ type }, index) => requirementsOn(type, parameters, index));
  if (requirements.length === 0 || !term.arguments.every(({ type }) => isScalar(type))) return term;

  const saved = term.arguments.map(({ type }) => cx.hiddenLocal(type, location));
  const evaluation = unsequenced(
    cx,
    saved.map((place, index) => assign(place, term.arguments[index])),
  );
  const checks = requirements.flatMap(([array, parameter]) => {
    const given = lengthTerm(cx, array, location);
    return given ? [sameLength(cx, given, load(saved[parameter]))] : [];
  });
  return after([evaluation, ...checks], { ...term, arguments: saved.map(load) });
}
