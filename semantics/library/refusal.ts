/** How a function of POSIX fails: at any depth it throws a `Refusal`, which becomes its result and `errno`. */
import { NULL } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { type ErrorName, setErrno } from "./errno.js";
import { WHEN_INCLUDED } from "./features.js";
import { type Call, define, type LibraryFunction, type Meaning, type Traits } from "./interface.js";

export class Refusal {
  constructor(readonly error: ErrorName) {}
}

/** The result of `action`; or if that is refused, `failed`, with `errno` set. */
export function attempt<Result>(call: Call, failed: Result, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    setErrno(call, thrown.error);
    return failed;
  }
}

/** A function whose result for a refusal is a null pointer or -1, as its type requires. */
export function refusable(prototype: string, meaning: Meaning, traits: Traits = WHEN_INCLUDED): LibraryFunction {
  const failed = (call: Call): Value => (call.signature?.returns.kind === "pointer" ? NULL : -1);
  return define(
    prototype,
    (call: Call, ...values: never[]) => attempt(call, failed(call), () => meaning(call, ...values)),
    traits,
  );
}
