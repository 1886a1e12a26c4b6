import type { Machine } from "../dynamic/machine.js";
import type { Operation } from "../dynamic/operation.js";
import type { Source } from "./source.js";
export function tunedCode(
  _machine: Machine,
  _source: Source,
  _operation: Operation,
  _values: readonly string[],
  _byRule: string,
): string | null {
  return null;
}
