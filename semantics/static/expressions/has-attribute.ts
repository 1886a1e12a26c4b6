/** GNU's `__builtin_has_attribute`, and the record of attributes that it asks. */

import type { Type } from "../../../memory-model/types.js";
import { asMember } from "../../core/lvalues.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { readAttributes } from "../declarations/attributes.js";
import { typeOfName } from "../declarations/declarators.js";
import { invalid, Unsupported } from "../failures.js";
import { constant, isPlace } from "../operands.js";
import type { Binding } from "../scopes.js";
import { operand, withoutParentheses } from "./index.js";

export function recordAttributes(cx: Context, bearer: object, attributes: Syntax.Attributes): void {
  if (attributes.length > 0) cx.attributes.set(bearer, [...(cx.attributes.get(bearer) ?? []), ...attributes]);
}

/** All the declarations of one entity have the same. */
function bearerOf(binding: Binding): object {
  return binding.kind === "entity" ? binding.entity : binding;
}

/** For a name that has just been declared. */
export function recordDeclared(cx: Context, { name }: Syntax.Identifier, attributes: Syntax.Attributes): void {
  const binding = attributes.length > 0 && cx.scopes.ordinary.lookUp(name);
  if (binding) recordAttributes(cx, bearerOf(binding), attributes);
}

/** The type of the subject, and the declaration that it names, if it does. */
function examine(
  cx: Context,
  subject: Syntax.HasAttribute["subject"],
): { type: Type; binding?: Binding; member?: object } {
  if (subject.kind === "type-name") {
    const [only] = subject.specifiers.typeSpecifiers;
    const isName = only?.kind === "typedef-name" && subject.declarator.derivations.length === 0;
    return { type: typeOfName(cx, subject).type, binding: isName ? cx.scopes.ordinary.lookUp(only.name) : undefined };
  }
  const term = operand(cx, subject);
  const bare = withoutParentheses(subject);
  const binding = bare.kind === "identifier" ? cx.scopes.ordinary.lookUp(bare.name) : undefined;
  return { type: term.type, binding, member: isPlace(term) ? asMember(term)?.member : undefined };
}

export function hasAttribute(cx: Context, node: Syntax.HasAttribute): Expression {
  const { attribute: asked, location } = node;
  if (!asked) throw invalid("`__builtin_has_attribute` needs the name of an attribute", node);
  const { type, binding, member } = cx.unevaluated(() => examine(cx, node.subject));
  const entity = binding?.kind === "entity" ? binding.entity : null;
  if (entity?.fromHeader) throw new Unsupported("asking for the attributes of a name of the library", location);
  const bearers = [binding && bearerOf(binding), member, type.kind === "record" && type.definition];
  const written = bearers.flatMap((bearer) => (bearer && cx.attributes.get(bearer)) || []);
  const named = written.filter(({ name }) => name === asked.name);
  const answer = (holds: boolean): Expression => constant(cx.types.int, Number(holds), location);
  if (asked.name === "aligned") {
    const specified = entity?.kind === "object" ? entity.alignmentSpecified : undefined;
    const alignment = readAttributes(cx, named).aligned ?? (specified || type.alignedAs);
    if (asked.arguments.length === 0) return answer(alignment !== undefined);
    return answer(alignment === readAttributes(cx, [asked]).aligned);
  }
  if (asked.name === "noreturn" && entity?.kind === "function") return answer(entity.symbol.noreturn);
  if (asked.name === "may_alias" && type.mayAlias) return answer(true);
  if (asked.arguments.length === 0 || named.length === 0) return answer(named.length > 0);
  if (asked.name !== "nonnull") throw new Unsupported(`asking for the arguments of \`${asked.name}\``, location);
  const [has, wanted] = [named, [asked]].map((attributes) => readAttributes(cx, attributes).nonnull);
  return answer(has?.every || (wanted?.positions ?? []).every((position) => has?.positions.includes(position)));
}
