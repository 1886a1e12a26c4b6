/** Memory management (7.22.3). */
import { NOWHERE } from "../../../memory-model/block.js";
import type { Location, Note } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { countOf, describeBlock } from "../descriptions.js";
import { kind } from "../kind.js";
import { type Faulty, type InFunction, noteAt } from "./wording.js";

interface Freeing extends InFunction {
  readonly pointer: Pointer;
  /** Where its block was freed, if it was. */
  readonly freed: Location | null;
}

function describePointer({ block, offset, address }: Pointer): string {
  if (block === NOWHERE) return `the address 0x${address.toString(16)}`;
  return `a pointer ${offset === 0 ? "to" : `${countOf(offset, "byte")} into`} ${describeBlock(block)}`;
}

function history({ pointer, freed }: Freeing): Note[] {
  const { location, storage } = pointer.block.origin;
  return [
    ...noteAt(location, storage === "allocated" ? "it is allocated here" : "it is created here"),
    ...noteAt(freed, "it is freed here"),
  ];
}

export const ALLOCATION = {
  "double-free": kind({
    clause: "7.22.3.3p2",
    annex: [179],
    message: (facts: Freeing) =>
      `\`${facts.function}\` is given ${describeBlock(facts.pointer.block)}, which was already freed`,
    notes: history,
    explanation:
      "Freed storage belongs to the allocator, which may have handed it out again. Freeing it once more corrupts the " +
      "allocator's lists or releases an unrelated object. A successful `realloc` frees its argument too.",
    fix: "Give each block one owner, and set a pointer to null when its block is freed.",
  }),
  "invalid-free": kind({
    clause: "7.22.3.3p2",
    annex: [179],
    message: (facts: Freeing) =>
      `\`${facts.function}\` is given ${describePointer(facts.pointer)}, not one that an allocation function returned`,
    notes: history,
    explanation:
      "`free` and `realloc` look for the allocator's records beside the address that they are given. Only the very " +
      "pointer that `malloc`, `calloc`, `aligned_alloc` or `realloc` returned has such records.",
    fix: "Keep the original pointer and free that. Never free a variable, a string literal or the middle of a block.",
  }),
  "invalid-allocation-alignment": kind({
    clause: "7.22.3.1p2",
    annex: [178],
    message: ({
      function: name,
      fault,
      alignment,
      size,
    }: Faulty<"alignment" | "size"> & { alignment: Integer; size: Integer }) =>
      fault === "alignment"
        ? `\`${name}\` is asked for an alignment of ${alignment}, which is not a power of two`
        : `\`${name}\` is asked for ${size} bytes, which is not a multiple of the alignment ${alignment}`,
    explanation:
      "In C11, the alignment given to `aligned_alloc` must be a power of two and the size a multiple of it. C17 " +
      "dropped the rule on the size, and makes a bad alignment return null.",
    fix: "Round the size up to a multiple of the alignment, or use `-std=c17`.",
  }),
};
