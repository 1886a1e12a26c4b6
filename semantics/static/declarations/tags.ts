/** 6.7.2.3: tags. */

import type { Type } from "../../../memory-model/types.js";
import { nearestName } from "../../nearest-name.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { earlier, type Failure, invalid } from "../failures.js";
import type { Tag } from "../scopes.js";
import { isComplete } from "../type-properties.js";

/** The earlier declaration that this use of a tag refers to, looking in outer scopes too unless it `declares`. */
export function visibleTag<Kind extends "struct" | "union" | "enum">(
  cx: Context,
  kind: Kind,
  name: Syntax.Identifier | null,
  declares: boolean,
): (Tag & { readonly kind: Kind }) | undefined {
  const tag = name
    ? declares
      ? cx.scopes.tags.inCurrentScope(name.name)
      : cx.scopes.tags.lookUp(name.name)
    : undefined;
  if (!name || !tag) return undefined;
  if (tag.kind === "failed") throw tag.failure;
  if (tag.kind === kind) return tag as Tag & { readonly kind: Kind };
  throw invalid(
    `\`${name.name}\` is the tag of ${tag.kind === "enum" ? "an" : "a"} \`${tag.kind}\`, not of this \`${kind}\``,
    name,
    "6.7.2.3p2",
    earlier(tag),
  );
}

export function declareTag(cx: Context, name: Syntax.Identifier | null, tag: Tag): void {
  if (!name) return;
  if (cx.scopes.current.kind === "prototype" && !name.bundled) {
    const message = `\`${tag.kind} ${name.name}\` is declared in a parameter list, so it is not visible outside it`;
    cx.diagnostics.warn(message, name.location, "6.2.1p4");
  }
  cx.scopes.tags.declare(name.name, tag);
}

/** Makes later uses of the tag fail as its definition did, and passes the failure on. */
export function failTag(cx: Context, name: Syntax.Identifier | null, failure: Failure): never {
  if (name) cx.scopes.tags.declare(name.name, { kind: "failed", failure, location: name.location });
  throw failure;
}

/** 6.2.7p1. In C23, tagged types with the same content are compatible even within one translation unit. */
export function unitOfTag(cx: Context, name: Syntax.Identifier | null): number | undefined {
  return name && cx.dialect.year >= 2023 ? undefined : cx.unit;
}

/** The end of a message about an incomplete type, which a misspelt tag makes. Empty when there is no good guess. */
export function adviceOnTag({ scopes }: Context, type: Type): string {
  const isRecord = type.kind === "record";
  const tag = isRecord ? type.definition.tag : type.kind === "integer" && type.enumeration?.tag;
  if (!tag) return "";
  const keyword = isRecord ? type.definition.keyword : "enum";
  const alias = scopes.ordinary.lookUp(tag);
  if (alias?.kind === "typedef" && alias.type.kind === "record" && alias.type.definition.tag === null)
    return `; \`${tag}\` is only a typedef name, so give its definition the tag too: \`typedef ${keyword} ${tag} {\``;
  const isDefined = (name: string): boolean => {
    const other = scopes.tags.lookUp(name);
    return other?.kind === keyword && isComplete(other.type);
  };
  const meant = nearestName(tag, scopes.tags.names().filter(isDefined));
  return meant ? `; did you mean \`${keyword} ${meant}\`?` : "";
}
