/** Undefined behaviour of pointers: their values, their arithmetic and their bounds. */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import { constantSize } from "../../memory-model/types.js";
import type { Integer } from "../../memory-model/values.js";
import { quote } from "../core/spelling.js";
import type { Term } from "../core/traverse.js";
import { quoted, typeName } from "../static/type-names.js";
import type { Scene } from "./descriptions.js";
import { countOf, describeBlock, describePointee, extentOf, historyOf } from "./descriptions.js";
import { kind } from "./kind.js";
import { argumentIndex, MISSING_ARGUMENT } from "./program-arguments.js";

/** What a pointer is used for outside its bounds. */
export type Excursion =
  /** `size` bytes at `offset` in the block. `source` is the term that yielded the pointer. */
  | {
      readonly kind: "access";
      readonly verb: "read" | "write";
      readonly offset: number;
      readonly size: number;
      readonly source: Term | null;
    }
  | { readonly kind: "arithmetic"; readonly index: Integer; readonly stride: number }
  /** A member or a row, at `offset` from the pointer. */
  | { readonly kind: "selection"; readonly offset: number; readonly isRow: boolean };

interface Outside {
  readonly at: Scene;
  readonly pointer: Pointer;
  readonly excursion: Excursion;
}

/** An access to the page of a mapping that holds the byte at `offset`. */
interface ClosedPage {
  readonly at: Scene;
  readonly pointer: Pointer;
  readonly page: { readonly writes: boolean; readonly offset: number; readonly protection: "closed" | "unmapped" };
}

type Dangling =
  | { readonly kind: "used"; readonly at: Scene; readonly block: Block; readonly source: Term | null }
  /** The use by another thread is not ordered before the `free`. */
  | {
      readonly kind: "freed";
      readonly block: Block;
      readonly thread: number;
      readonly user: number;
      readonly usedAt: Location;
    };

const pointerName = (source: Term | null): string => (source ? quote(source, "the pointer") : "the pointer");

/** It is told in elements of `step` bytes where the pointer steps through a whole number of them, and otherwise in bytes. */
function attemptOf({ at, pointer, excursion }: Outside): { attempt: string; step: number } {
  const { low, high } = pointer;
  const start = pointer.offset - low;
  switch (excursion.kind) {
    case "access": {
      const { verb, offset, size, source } = excursion;
      const where = offset < low ? "before the start of" : offset >= high ? "past the end of" : "across the end of";
      const does = `${at.actor ? `\`${at.actor}\`` : "this"} ${verb}s`;
      const step = source?.type.kind === "pointer" ? constantSize(source.type.referenced) : null;
      return step && step > 1 && start % step === 0 && (high - low) % step === 0
        ? { attempt: `${does} element ${start / step}, ${where}`, step }
        : { attempt: `${does} ${countOf(size, "byte")} at offset ${offset - low}, ${where}`, step: 1 };
    }
    case "arithmetic": {
      const { index, stride } = excursion;
      const offset = pointer.offset + Number(index) * stride;
      const step = Math.abs(stride) > 1 && start % stride === 0 ? Math.abs(stride) : 1;
      const target =
        step > 1
          ? `element ${BigInt(start / step) + BigInt(index) * BigInt(Math.sign(stride))}`
          : `offset ${offset - low}`;
      return { attempt: `this points to ${target}, ${offset < low ? "before the start" : "beyond the end"} of`, step };
    }
    case "selection": {
      const what = excursion.isRow ? "an array" : "a member";
      return { attempt: `${what} is selected at offset ${start + excursion.offset}, past the end of`, step: 1 };
    }
  }
}

function outside(facts: Outside): string {
  const { attempt, step } = attemptOf(facts);
  const size = facts.pointer.high - facts.pointer.low;
  const [elements, bytes] = [extentOf(size, step), countOf(size, "byte")];
  const extent = elements === bytes || size === 0 ? bytes : `${elements} (${bytes})`;
  return `${attempt} ${describePointee(facts.pointer)}, which has ${extent}${likelyCause(facts)}`;
}

function likelyCause({ at, pointer, excursion }: Outside): string {
  if (excursion.kind !== "access" || excursion.offset < pointer.low) return "";
  const { source, verb, offset, size } = excursion;
  const { block, high } = pointer;
  const type = source?.type.kind === "pointer" ? source.type.referenced : null;
  if (block.origin.name === "argv" && block.origin.location === null && type?.kind === "pointer")
    return MISSING_ARGUMENT;
  const needed = type?.kind === "record" ? (constantSize(type) ?? 0) : 0;
  if (type && block.origin.storage === "allocated" && needed > block.size)
    return `; one ${quoted(type)} needs ${needed}, so allocate the size of that${block.size === (source && constantSize(source.type)) ? ", not of a pointer to it" : ""}`;
  const lacksNull = verb === "write" && offset + size === high + 1 && STRING_WRITERS.includes(at.actor ?? "");
  return lacksNull ? "; a string needs one byte more than its length, for the null that ends it" : "";
}

const STRING_WRITERS = ["strcpy", "stpcpy", "strcat", "strncat", "sprintf", "vsprintf", "gets"];

/** Whether it is `argv[i]`, or a pointer some way into that. */
function isArgument(source: Term | "offsetof" | null): boolean {
  return source !== "offsetof" && argumentIndex(source?.kind === "pointer-add" ? source.pointer : source) !== null;
}

function inClosedPage({ at, pointer, page: { writes, offset, protection } }: ClosedPage): string {
  const access = `${at.actor ? `\`${at.actor}\`` : "this"} ${writes ? "writes" : "reads"} byte ${offset}`;
  const why = protection === "closed" ? "has the protection `PROT_NONE`" : "`munmap` has removed";
  return `${access} of ${describeBlock(pointer.block)}, in a page that ${why}`;
}

export const POINTERS = {
  "null-dereference": kind({
    clause: "6.5.3.2p4",
    annex: [43],
    message: ({ source, actor }: { source: Term | "offsetof" | null; actor: string | null }) =>
      actor
        ? `\`${actor}\` is given a null pointer, which it follows`
        : `${source === "offsetof" ? "the pointer in this hand-made `offsetof`" : pointerName(source)} is null when it is dereferenced${isArgument(source) ? MISSING_ARGUMENT : ""}`,
    explanation:
      "A null pointer points to no object. The access usually crashes, but compilers also conclude from it that the " +
      "pointer is not null, and delete tests that say otherwise.",
    fix: "Test the pointer before using it, or make sure that it is set.",
  }),
  "null-pointer-arithmetic": kind({
    clause: "6.5.6p8",
    annex: [46],
    risk: "low",
    message: (facts: { source: Term } | { operator: string }) =>
      `${"source" in facts ? pointerName(facts.source) : `each operand of \`${facts.operator}\``} is null, but this needs a pointer into an array`,
    explanation:
      "Adding to, subtracting and ordering pointers is defined only within an array, and a null pointer is in none. " +
      "That holds even for adding zero. Compilers may take the result to be non-null.",
    fix: "Handle the null case first. Use `offsetof` for the offset of a member.",
    whenAllowed: "A null pointer is address 0.",
  }),
  "out-of-bounds": kind({
    clause: "6.5.6p8",
    annex: [47, 46, 62, 109, 159, 176, 191],
    message: (facts: Outside | ClosedPage) => ("page" in facts ? inClosedPage(facts) : outside(facts)),
    notes: ({ at, pointer }) => historyOf(pointer.block, at.memory),
    explanation:
      "A pointer may move within its object and to just past the end, and only the bytes inside may be accessed. " +
      "Beyond lie other objects or nothing at all, and compilers bound loops by assuming that an index is in range.",
    fix: "Check the index against the length; the last element of `a[n]` is `a[n - 1]`. Leave room for a string's null.",
  }),
  "out-of-subobject": kind({
    clause: "6.5.6p8",
    annex: [49],
    risk: "medium",
    message: outside,
    notes: ({ at, pointer }) => historyOf(pointer.block, at.memory),
    explanation:
      "A pointer into a member, or into one row of an array of arrays, must stay there even though the memory next " +
      "to it belongs to the same object. Compilers assume that such a store leaves the neighbours unchanged.",
    fix: "Index each dimension within its own bound, and declare a trailing array of varying length as `member[]`.",
    whenAllowed: "The pointer may move over the whole of the enclosing object.",
  }),
  "dangling-pointer-value": kind({
    clause: "6.2.4p2",
    annex: [10, 177],
    risk: "low",
    message: (facts: Dangling) =>
      facts.kind === "used"
        ? `${facts.source ? quote(facts.source, "a pointer") : "a pointer"} is used, but it points to ${describeBlock(facts.block)}, whose lifetime has ended`
        : `thread ${facts.thread} ${facts.block.origin.storage === "allocated" ? "frees" : "ends the lifetime of"} ${describeBlock(facts.block)}, and nothing makes thread ${facts.user}'s use of a pointer to it come first`,
    notes: (facts) =>
      facts.kind === "used"
        ? historyOf(facts.block, facts.at.memory)
        : [{ message: `thread ${facts.user} uses the pointer here`, location: facts.usedAt }],
    explanation:
      "When an object dies, every pointer to it becomes indeterminate, so even copying or comparing one is " +
      "undefined. Compilers may take it to differ from a new pointer that has the same address.",
    fix: "Compare or subtract the pointers before the object is freed, and set them to null afterwards.",
    whenAllowed: "The pointer can be copied and compared, and equals no pointer to a live object.",
  }),
  "unrelated-pointers": kind({
    clause: "6.5.8p5",
    annex: [53, 48],
    risk: "low",
    message: ({ operator, left, right }: { at: Scene; operator: string; left: Pointer; right: Pointer }) => {
      const [first, second] = [left, right].map(describePointee);
      return first === second
        ? `the operands of \`${operator}\` are not elements of one array: each points into ${first}`
        : `the operands of \`${operator}\` point into different objects: ${first} and ${second}`;
    },
    notes: ({ at, left, right }) =>
      [...new Set([left.block, right.block])].flatMap((block) => historyOf(block, at.memory)),
    clauseFor: ({ operator }) => (operator === "-" ? "6.5.6p9" : undefined),
    explanation:
      "Only pointers into the same object have an order, and only those into the same array have a distance. " +
      "Compilers may place objects in any order, and fold the comparison either way.",
    fix: "Use `==` or `!=`, or convert both pointers to `uintptr_t` first.",
    whenAllowed: "The addresses are compared or subtracted.",
  }),
  "pointer-difference-overflow": kind({
    clause: "6.5.6p9",
    annex: [50],
    risk: "medium",
    message: ({ count, type }: { count: number; type: Type }) =>
      `the pointers are ${count} elements apart, which does not fit in \`ptrdiff_t\` (\`${typeName(type)}\`)`,
    explanation:
      "An array can have more elements than `ptrdiff_t` can count. The difference of two pointers into it then " +
      "comes out with the wrong sign.",
    fix: "Keep indices in `size_t`, or split the array.",
    whenAllowed: "The difference wraps around.",
  }),
  "pointer-conversion-overflow": kind({
    clause: "6.3.2.3p6",
    annex: [24],
    risk: "low",
    message: ({ block, type, width }: { block: Block; type: Type; width: number }) =>
      `the ${width}-bit address of ${describeBlock(block)} does not fit in \`${typeName(type)}\``,
    explanation:
      "A pointer may be converted only to an integer type that can hold the result. Compilers drop the upper bits, " +
      "so the integer no longer converts back.",
    fix: "Convert to `uintptr_t` first, and narrow that if only the low bits are wanted.",
    whenAllowed: "The upper bits are dropped.",
  }),
  "invalid-provenance": kind({
    clause: "6.5.3.2p4",
    annex: [19, 43],
    risk: "low",
    message: ({ source, address, isFollowed }: { source: Term | null; address: Integer; isFollowed: boolean }) =>
      `${pointerName(source)} is ${isFollowed ? "dereferenced" : "used in arithmetic"}, but it was made from the integer 0x${address.toString(16)}, which is in no live object whose address was taken as an integer`,
    explanation:
      "An integer converts to a usable pointer only if it is the address of a live object that was itself converted " +
      "to an integer. Compilers assume that no other object can be reached in that way.",
    fix: "Derive the pointer from a pointer to the object, or from the result of casting one to `uintptr_t`.",
    whenAllowed: "Arithmetic on such a pointer works on its address. An access through it is still undefined.",
  }),
  "misaligned-pointer": kind({
    clause: "6.3.2.3p7",
    annex: [25],
    risk: "medium",
    message: ({
      pointer: { block, offset },
      type,
      alignment,
    }: {
      at: Scene;
      pointer: Pointer;
      type: Type;
      alignment: number;
    }) =>
      `\`${typeName(type)}\` needs an address that is a multiple of ${alignment}, but this pointer is ` +
      (offset % alignment === 0
        ? `into ${describeBlock(block)}, which is aligned only to ${block.origin.alignment}`
        : `at offset ${offset} of ${describeBlock(block)}`),
    notes: ({ at, pointer }) => historyOf(pointer.block, at.memory),
    explanation:
      "A pointer must be aligned for its type, even if it is never followed. Some processors trap on a misaligned " +
      "access, and on the others compilers may pick vector instructions that do.",
    fix: "Copy the bytes with `memcpy`, or align the buffer with `_Alignas`.",
    whenAllowed: "Any address will do, as on x86.",
  }),
};
