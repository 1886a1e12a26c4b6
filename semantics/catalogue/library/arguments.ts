/** What any library function requires of its arguments (7.1.4). */

import type { Integer } from "../../../memory-model/values.js";
import { kind } from "../kind.js";
import { MISSING_ARGUMENT } from "../program-arguments.js";
import { PRIMITIVES, type PrimitiveKind } from "../threads.js";
import type { Faulty, InFunction } from "./wording.js";

const ROLES = {
  source: "the source",
  destination: "the destination",
  array: "the array",
  firstArray: "the first array",
  secondArray: "the second array",
  soughtArray: "the sought array",
  buffer: "the buffer",
  string: "a string",
  wideString: "a wide string",
  format: "the format",
  key: "the key",
  seed: "the seed",
  time: "the time",
  duration: "the duration",
  deadline: "the deadline",
  flag: "the flag",
  folder: "the folder stream",
  lock: "the lock",
  signalSet: "the set of signals",
  atomicObject: "the atomic object",
  attributes: "the attributes object",
  handler: "the handler",
  routine: "the routine",
  startRoutine: "the start routine",
  destructor: "the destructor",
  comparison: "the comparison function",
  resultPlace: "the place for the result",
  positionPlace: "the place for the position",
  keyPlace: "the place for the key",
  threadPlace: "the place for the thread's identifier",
  arrayPlace: "the place for the array",
  sizePlace: "the place for the size",
  sourcePlace: "the place of the source",
};

/** What an argument is for. */
export type Role = keyof typeof ROLES | { readonly conversion: string } | { readonly primitive: PrimitiveKind };

export type ArgumentFault =
  | { readonly kind: "null"; readonly role: Role; readonly isMissingArgument?: boolean }
  | { readonly kind: "not-a-function"; readonly role: Role }
  | { readonly kind: "no-bit-set" | "zero-size" | "floating-format" | "not-a-folder-stream" | "stream-not-locked" }
  | { readonly kind: "further-argument"; readonly wanted: "integer" | "pointer" }
  | { readonly kind: "misaligned" | "other-alignment"; readonly alignment: Integer }
  | { readonly kind: "other-size"; readonly size: Integer; readonly allocated: number }
  | { readonly kind: "base" | "category" | "mutex-type" | "character" | "wide-character"; readonly value: number }
  | { readonly kind: "not-returned-by"; readonly value: Integer; readonly maker: string }
  | { readonly kind: "empty-range"; readonly low: number; readonly high: number };

function describeRole(role: Role): string {
  if (typeof role === "string") return ROLES[role];
  return "conversion" in role ? `the argument of \`${role.conversion}\`` : `the ${PRIMITIVES[role.primitive]}`;
}

function describeFault(fault: ArgumentFault): string {
  switch (fault.kind) {
    case "null":
      return `${describeRole(fault.role)} is a null pointer${fault.isMissingArgument ? MISSING_ARGUMENT : ""}`;
    case "not-a-function":
      return `${describeRole(fault.role)} does not point to a function`;
    case "no-bit-set":
      return "the argument is zero, so no bit is set";
    case "zero-size":
      return "C23 does not allow a size of zero";
    case "floating-format":
      return "the format must be `%`, an optional precision and a floating conversion";
    case "stream-not-locked":
      return "this thread has not locked the stream";
    case "not-a-folder-stream":
      return "its argument is not one that `opendir` returned";
    case "further-argument":
      return `it needs a further argument, which is ${fault.wanted === "integer" ? "an integer" : "a pointer"}`;
    case "misaligned":
      return `the pointer does not have the promised alignment of ${fault.alignment}`;
    case "other-alignment":
      return `the block was not allocated with an alignment of ${fault.alignment}`;
    case "other-size":
      return `the size is ${fault.size}, but ${fault.allocated} bytes were allocated`;
    case "base":
      return `the base ${fault.value} is not 0 or from 2 to 36`;
    case "category":
      return `${fault.value} is not one of the \`LC_\` categories`;
    case "mutex-type":
      return `${fault.value} is not a type of mutex`;
    case "character":
      return `${fault.value} is neither \`EOF\` nor a value of \`unsigned char\``;
    case "wide-character":
      return `${fault.value} is neither \`WEOF\` nor a value of \`wchar_t\``;
    case "not-returned-by":
      return `${fault.value} is not a value that \`${fault.maker}\` returns`;
    case "empty-range":
      return `the range from ${fault.low} to ${fault.high} is empty`;
  }
}

function shortened(number: Integer): string {
  const digits = String(number);
  return digits.length > 40 ? `${digits.slice(0, 40)}...` : digits;
}

export const ARGUMENTS = {
  "invalid-library-argument": kind({
    clause: "7.1.4p1",
    annex: [113, 108, 128, 187, 192, 201],
    message: (facts: Faulty<ArgumentFault>) => `invalid call of \`${facts.function}\`: ${describeFault(facts.fault)}`,
    explanation:
      "A library function does not check its arguments. Each pointer must point to an object, even when the length " +
      "is zero, and each number must lie in the function's domain. Compilers rely on this: after `memcpy(to, from, 0)` " +
      "they delete tests of whether `from` is null, and `isalpha` indexes a table with whatever it is given.",
    fix: "Test the argument before the call. For the functions of <ctype.h>, cast a `char` to `unsigned char`.",
  }),
  "overlapping-copy": kind({
    clause: "7.24.2.1p2",
    annex: [100],
    risk: "medium",
    message: (facts: InFunction & { object: string }) =>
      `\`${facts.function}\` copies between overlapping parts of ${facts.object}`,
    explanation:
      "Apart from `memmove` and `wmemmove`, a function that copies may read and write in any order and in chunks of " +
      "any size. When source and destination overlap, it can overwrite bytes that it has yet to read.",
    fix: "Use `memmove`, or copy through a separate buffer.",
    whenAllowed: "The whole source is read before anything is written, as by `memmove`.",
  }),
  "unrepresentable-result": kind({
    clause: "7.22.6.1p2",
    annex: [119],
    risk: "low",
    message: (facts: InFunction & { result: Integer; type: string }) =>
      `the result of \`${facts.function}\`, ${shortened(facts.result)}, does not fit in \`${facts.type}\``,
    explanation:
      "`abs`, `div`, `atoi` and their relatives have no way to report that a result is out of range. Compilers " +
      "assume, for one, that `abs` never returns a negative number.",
    fix: "Convert text with `strtol` and test `errno`. Treat the most negative value apart before `abs` or `div`.",
    whenAllowed: "The result wraps around, after `atoi` has clamped it to the range of `long`.",
  }),
  "unreachable-reached": kind({
    clause: "4p2",
    annex: [],
    message: (facts: InFunction) => `execution reaches \`${facts.function}\`, which promises that it never will`,
    explanation:
      "C23's `unreachable()` and GNU's `__builtin_unreachable()` promise that control never gets there. Compilers " +
      "delete the path and the tests that lead to it, so execution falls into whatever code comes next.",
    fix: "Handle the case, or call `abort` if it is an error.",
  }),
};
