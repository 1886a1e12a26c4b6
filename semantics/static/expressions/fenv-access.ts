/** 7.6.1p2: the checks that code translated with `FENV_ACCESS` off leaves the floating-point environment alone. */
import type { Expression } from "../../core/terms.js";
import { ENVIRONMENT_USES, type EnvironmentUse, environmentUseOf } from "../../library/fenv.js";
import type { Context } from "../context.js";
import type { At } from "../failures.js";
import { constant, type Operand } from "../operands.js";

function check(cx: Context, use: EnvironmentUse | undefined, { location }: At): Expression[] {
  if (use === undefined) return [];
  const which = constant(cx.types.int, ENVIRONMENT_USES.indexOf(use), location);
  return [{ kind: "builtin", type: cx.types.void, location, name: "__builtin_fenv_access_off", arguments: [which] }];
}

/** What must come before a call of `callee`. */
export function fenvChecksOfCall(cx: Context, callee: Operand, at: At): Expression[] {
  if (cx.here.fenvAccess || callee.kind !== "function" || !cx.linked.get(callee.symbol.name)?.fromHeader) return [];
  return check(cx, environmentUseOf(callee.symbol.name), at);
}

/** What must come before the first item of a block. */
export function fenvChecksOfBlock(cx: Context, at: At): Expression[] {
  return cx.here.fenvAccess ? [] : check(cx, "rounding", at);
}
