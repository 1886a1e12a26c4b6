/** GNU's `nonnull` and `returns_nonnull`: promises that compilers rely on, and so undefined to break (4p2). */

import { Pointer } from "../../../memory-model/pointer.js";
import type { Nonnull } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { FunctionSymbol } from "../../core/program.js";
import type { Machine } from "../machine/machine.js";

const isNull = (value: Value): boolean => value instanceof Pointer && value.isNull;

export function checkNonnullArguments(
  machine: Machine,
  symbol: FunctionSymbol,
  { every, positions }: Nonnull,
  values: readonly Value[],
): void {
  const position = 1 + values.findIndex((value, index) => isNull(value) && (every || positions.includes(index + 1)));
  if (position > 0) tolerate(machine, "null-for-nonnull", { symbol, position });
}

export function checkNonnullResult(machine: Machine, symbol: FunctionSymbol, value: Value): void {
  if (isNull(value)) tolerate(machine, "null-for-nonnull", { symbol, position: null });
}
