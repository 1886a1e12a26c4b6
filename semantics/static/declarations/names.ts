/** 6.7p3, 6.4.2.2, 7.1.3: which names a declaration may take. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { earlier, type Failure } from "../failures.js";
import type { Binding } from "../scopes.js";

/** 6.7p3: declares a name that has no linkage. */
export function declareOnce(cx: Context, name: Syntax.Identifier, binding: Binding): void {
  const other = cx.scopes.ordinary.inCurrentScope(name.name);
  if (other && other.kind !== "failed") redeclared(cx, name, other);
  checkReserved(cx, name);
  cx.scopes.ordinary.declare(name.name, binding);
}

export function redeclared(cx: Context, name: Syntax.Identifier, other: Binding): void {
  cx.error(`\`${name.name}\` is already declared in this scope`, name, "6.7p3", earlier(other));
}

export function declareFailed(cx: Context, name: Syntax.Identifier | null, failure: Failure): void {
  if (name) cx.scopes.ordinary.declare(name.name, { kind: "failed", failure, location: name.location });
}

/** 7.1.3p1: GCC lets a program use the names that begin with an underscore and a capital, or two underscores. */
export function checkReserved(cx: Context, identifier: Syntax.Identifier): void {
  const { name } = identifier;
  if (name[0] !== "_" || identifier.bundled) return;
  if (name === "__func__") cx.undefinedText(undefinedBehaviour("func-declared", undefined), identifier);
  else if (/^_[_A-Z]/.test(name)) {
    cx.undefinedButForExtension(undefinedBehaviour("reserved-identifier", { name }), identifier);
  }
}
