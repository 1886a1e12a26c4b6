/** 5.1.2.2.1: the forms of `main`. */
import { pointerTo, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { compatible, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import type { FunctionEntity } from "../entities.js";
import { quoted } from "../type-names.js";
import { functionType } from "../type-properties.js";

/** The third parameter, the environment, is the common extension of J.5.1. */
export function checkMain(cx: Context, main: FunctionEntity): void {
  const { symbol } = main;
  const { int } = cx.types;
  const strings = pointerTo(cx.types["char *"], cx.target);
  const expected: readonly Type[] = [int, strings, strings];
  const { returns, variadic } = symbol.type;
  const parameters = symbol.definition?.parameters.map(({ type }) => unqualified(type)) ?? [];
  const right =
    parameters.length !== 1 && parameters.every((type, i) => i < expected.length && compatible(type, expected[i]));
  if (right && compatible(returns, int) && !variadic) return;

  const pointsToPointer = (type: Type): boolean => type.kind === "pointer" && type.referenced.kind === "pointer";
  const workable =
    (returns.kind === "void" || returns.kind === "integer") &&
    parameters.length <= expected.length &&
    parameters.every((type, i) =>
      i === 0 ? type.kind === "integer" && type.size === int.size : pointsToPointer(type),
    );
  const behaviour = undefinedBehaviour("nonstandard-main", {
    type: quoted(functionType(returns, parameters, variadic)),
  });
  if (workable) cx.undefinedByTheLetter(behaviour, main);
  else cx.undefinedText(behaviour, main);
}
