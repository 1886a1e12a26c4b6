/** `(size_t)&((T *)0)->member`, which selects a member of no object (6.5.2.3p4), and which every compiler folds. */

import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression, Place } from "../../core/terms.js";
import { locate } from "../address-constants.js";
import { foldedValue } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { Unsupported } from "../failures.js";
import { merelyFolded } from "../folding.js";

/** The pointer from which `term` selects members and elements, or null when it selects no member. */
function selectedFrom(term: Expression | Place, selects = false): Expression | null {
  switch (term.kind) {
    case "address":
    case "decay":
      return selectedFrom(term.place, selects);
    case "member":
      return selectedFrom(term.base, true);
    case "member-pointer": {
      const start = selectedFrom(term.place, true);
      if (start)
        throw new Unsupported("a hand-made `offsetof` in a structure or union of variable size", term.location);
      return null;
    }
    case "dereference":
    case "pointer-add":
      return selectedFrom(term.pointer, selects);
    case "convert":
      return selectedFrom(term.operand, selects);
    default:
      return selects && term.kind === "constant" ? term : null;
  }
}

/** The offset that a cast of a pointer to an integer spells in this way, or else the cast itself. */
export function withOffsetFolded(cx: Context, cast: Expression): Expression {
  const start = selectedFrom(cast);
  const offset = start && locate(start).offset === 0n && foldedValue(cx, cast);
  if (!offset) return cast;
  cx.undefinedByTheLetter(undefinedBehaviour("null-dereference", { source: "offsetof", actor: null }), cast);
  return merelyFolded(cx, offset);
}
