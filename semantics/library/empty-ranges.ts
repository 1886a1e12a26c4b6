/**
 * 7.24.1p2, 7.22.5p1, 7.1.4p1: a pointer must be valid even when its length is zero. No real library looks at it then,
 * so that one form of a null argument has an allowance.
 */
import { NULL, Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { UndefinedBehaviour } from "../catalogue/index.js";
import type { Call, LibraryFunction, Transfer } from "./interface.js";

/** Positions count from 0. The call does nothing if any of its `lengths` is zero, and then yields its `result`. */
interface EmptyCall {
  readonly arrays: readonly number[];
  readonly lengths: readonly number[];
  readonly result: "first" | "null" | "zero" | "nothing";
}

const EMPTY_CALLS = new Map<string, EmptyCall>(
  (
    [
      ["memcpy memmove mempcpy wmemcpy wmemmove strncpy stpncpy wcsncpy wcpncpy", [0, 1], [2], "first"],
      ["strncat wcsncat", [1], [2], "first"],
      ["memset memset_explicit wmemset", [0], [2], "first"],
      ["memcmp bcmp wmemcmp strncmp strncasecmp wcsncmp wcsncasecmp", [0, 1], [2], "zero"],
      ["memchr memrchr wmemchr", [0], [2], "null"],
      ["memccpy", [0, 1], [3], "null"],
      ["strnlen wcsnlen", [0], [1], "zero"],
      ["bcopy", [0, 1], [2], "nothing"],
      ["bzero explicit_bzero", [0], [1], "nothing"],
      ["fread fwrite fread_unlocked fwrite_unlocked", [0], [1, 2], "zero"],
      ["qsort qsort_r", [0], [1], "nothing"],
      ["bsearch", [1], [2], "null"],
    ] as const
  ).flatMap(([names, arrays, lengths, result]) =>
    names.split(" ").map((name) => [name, { arrays, lengths, result }] as const),
  ),
);

/** The function, with that form told from its other faults. */
export function withEmptyRanges(definition: LibraryFunction): LibraryFunction {
  const empty = EMPTY_CALLS.get(definition.name);
  if (!empty) return definition;
  const { arrays, lengths, result } = empty;
  const isNullElsewhere = (value: Value, position: number): boolean =>
    value instanceof Pointer && value.isNull && !arrays.includes(position);
  const meaning = (call: Call, a: never, b: never, c: never, d: never, e: never): Value | Transfer => {
    try {
      return definition.meaning(call, a, b, c, d, e);
    } catch (thrown) {
      const values: Value[] = [a, b, c, d];
      const isOfNull = thrown instanceof UndefinedBehaviour && thrown.id === "invalid-library-argument";
      if (!isOfNull || lengths.every((position) => values[position] !== 0) || values.some(isNullElsewhere))
        throw thrown;
      if (!arrays.some((position) => (values[position] as Pointer).isNull)) throw thrown;
      call.meet({ id: thrown.id, allowance: "null-with-zero-length", also: null, risk: "low", describe: () => thrown });
      return { first: values[0], null: NULL, zero: 0, nothing: undefined }[result];
    }
  };
  return { ...definition, meaning };
}
