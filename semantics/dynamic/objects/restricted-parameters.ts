/**
 * 6.7.3.1 for the prototypes of clause 7. The functions that copy, or format into or from a string, are not here:
 * each has a rule of its own against overlap, which it checks.
 */
import { Pointer } from "../../../memory-model/pointer.js";
import type { FunctionType } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { Call, LibraryFunction, Transfer } from "../../library/interface.js";
import type { Machine } from "../machine/machine.js";
import { basedOn, endRestrictionsOf } from "./restrict.js";

/** The restricted parameters by position. A stream is left out, since a program has no access to its bytes. */
const PARAMETERS: readonly (readonly [functions: RegExp, ...names: (string | null)[]])[] = [
  [/^(str|wcs)to(f|d|ld|u?ll?|[iu]max)$/, "nptr", "endptr"],
  [/^v?w?(print|scan)f$/, "format"],
  [/^v?fw?(print|scan)f$/, null, "format"],
  [/^mbr?towc$/, "pwc", "s", null, "ps"],
  [/^mbrtoc(16|32)$/, "pc", "s", null, "ps"],
  [/^mbrlen$/, "s", null, "ps"],
  [/^(wc|c16|c32)rtomb$/, "s", null, "ps"],
  [/^(mbsrtowcs|wcsrtombs)$/, "dst", "src", null, "ps"],
  [/^(str|wcs)ftime$/, "s", null, "format", "timeptr"],
  [/^(wcstok|strtok_r)$/, "s1", "s2", "ptr"],
];

const known = new Map<LibraryFunction, readonly (string | null)[] | null>();

function restrictedParametersOf(callee: LibraryFunction): readonly (string | null)[] | null {
  let names = known.get(callee);
  if (names === undefined) {
    const [, ...found] = PARAMETERS.find(([functions]) => functions.test(callee.name)) ?? [];
    names = found.length > 0 ? found : null;
    known.set(callee, names);
  }
  return names;
}

/** Whether what `values[index]` points to can change, and the function can reach it in another way. */
function mayBeShared({ name }: LibraryFunction, values: readonly Value[], index: number): boolean {
  const value = values[index];
  if (!(value instanceof Pointer) || value.isNull || value.block.origin.readOnly) return false;
  const takesList = name.startsWith("v");
  return (
    takesList || values.some((other, at) => at !== index && other instanceof Pointer && other.block === value.block)
  );
}

/** Applies the meaning of `callee`, as the block of its restricted parameters. */
export function applyRestricting(
  machine: Machine,
  callee: LibraryFunction,
  signature: FunctionType | null,
  values: readonly Value[],
): Value | Transfer {
  const meaning = callee.meaning as (call: Call, ...values: readonly Value[]) => Value | Transfer;
  const names = restrictedParametersOf(callee);
  // A user who allows overlapping arguments allows them to every function.
  if (names === null || machine.executable.settings.policy.ignores("overlapping-copy"))
    return meaning(machine.library, ...values);
  const callDepth = machine.frame.depth + 1;
  const passed = values.map((value, index) => {
    const [name, type] = [names[index], signature?.parameters?.[index]];
    if (!name || type?.kind !== "pointer" || !mayBeShared(callee, values, index)) return value;
    const pointer = { name, type, location: machine.frame.location, holder: callee.name, offset: 0 };
    return basedOn(machine, { pointer, callDepth, scopeDepth: 0, home: null }, value as Pointer, false);
  });
  const result = meaning(machine.library, ...passed);
  if (machine.restrictions !== null) endRestrictionsOf(machine, callee.name, callDepth);
  return result;
}
