/** Which calls of the library are worth watching, so that a limit can stop them. To watch one costs as much as a hundred short ones. */
import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Machine } from "../machine/machine.js";
import type { CallSite } from "./calls.js";

/** No call takes long over fewer bytes. */
const LARGE = 2 ** 20;
/** A call in the text is no longer watched after it has been short so often, with a large count and without. */
const MOST_SHORT = 16;
const SHORT_MILLISECONDS = 5;

const shortCalls = new WeakMap<CallSite, [withoutCount: number, withCount: number]>();

export function mayTakeLong(values: readonly Value[]): boolean {
  for (const value of values) if (value instanceof Pointer && value.block.size >= LARGE) return true;
  return false;
}

export function watchedCall<Result>(
  machine: Machine,
  site: CallSite,
  values: readonly Value[],
  call: () => Result,
): Result {
  const { watched } = machine.library.surroundings;
  const short = shortCalls.get(site) ?? [0, 0];
  const kind = values.some((value) => typeof value === "number" && value >= LARGE) ? 1 : 0;
  if (!watched || short[kind] >= MOST_SHORT) return call();
  const started = Date.now();
  const result = watched(call);
  if (Date.now() - started < SHORT_MILLISECONDS) short[kind]++;
  shortCalls.set(site, short);
  return result;
}
