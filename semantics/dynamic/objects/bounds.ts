/** 6.5.3.2p4, 6.5.6p8 and 6.2.4p2: whether a pointer gives access to some bytes. */
import { NOWHERE } from "../../../memory-model/block.js";
import type { Contents } from "../../../memory-model/memory.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { constantSize } from "../../../memory-model/types.js";
import { countOf, describeBlock, describePointee, extentOf, historyOf } from "../../catalogue/descriptions.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import { quote } from "../../core/spelling.js";
import type { Term } from "../../core/traverse.js";
import type { Machine } from "../machine/machine.js";

export type Verb = "read" | "write";

/** The contents of the block, once the `size` bytes at `offset` are found to be within reach of `pointer`. */
export function reach(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  verb: Verb,
  source: Term | null,
): Contents {
  const contents = machine.memory.contents(pointer.block);
  if (contents === null) throw noObject(machine, pointer, verb, source);
  if (offset < pointer.low || offset + size > pointer.high) accessOutside(machine, pointer, offset, size, verb, source);
  return contents;
}

/** An access is told in elements where the pointer steps through a whole number of them, and otherwise in bytes. */
function accessOutside(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  verb: Verb,
  source: Term | null,
): void {
  const { low, high } = pointer;
  const where = offset < low ? "before the start of" : offset >= high ? "past the end of" : "across the end of";
  const who = machine.library.running ? `\`${machine.library.name}\`` : "this";
  const step = source?.type.kind === "pointer" ? constantSize(source.type.referenced) : null;
  if (step && step > 1 && (pointer.offset - low) % step === 0 && (high - low) % step === 0) {
    const attempt = `${who} ${verb}s element ${(pointer.offset - low) / step}, ${where}`;
    leaveBounds(machine, pointer, offset, size, () => attempt, step);
  } else {
    const attempt = `${who} ${verb}s ${countOf(size, "byte")} at offset ${offset - low}, ${where}`;
    leaveBounds(machine, pointer, offset, size, () => attempt);
  }
}

/** Why a pointer whose block is not alive cannot be followed. `source` is the term that yielded it. */
export function noObject(machine: Machine, pointer: Pointer, verb: Verb, source: Term | null): UndefinedBehaviour {
  const { block } = pointer;
  const library = machine.library.running ? machine.library.name : null;
  const name = source ? quote(source, "the pointer") : "the pointer";
  if (pointer.isNull) return undefinedBehaviour("null-dereference", { pointer: name, library });
  if (block === NOWHERE)
    return undefinedBehaviour("invalid-provenance", { pointer: name, address: pointer.address, use: "dereferenced" });
  const facts = {
    object: describeBlock(block),
    verb,
    library,
    through: (source && quote(startOf(source), "")) || null,
  };
  const notes = historyOf(block, machine.memory);
  return undefinedBehaviour(block.origin.storage === "allocated" ? "use-after-free" : "use-after-scope", facts, {
    notes,
  });
}

/** The pointer that a subscript starts from. */
function startOf(pointer: Term): Term {
  return pointer.kind === "pointer-add" ? startOf(pointer.pointer) : pointer;
}

/**
 * The `size` bytes at `offset` are outside the pointer's bounds. Returns only if they are in its block and
 * `out-of-subobject` is allowed. `what` describes the attempt, given the offset that the object starts at, and
 * `step` is the size of the elements that it counts in.
 */
export function leaveBounds(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  what: (low: number) => string,
  step = 1,
): void {
  const { block, low, high } = pointer;
  const inBlock = offset >= 0 && offset + size <= block.size;
  if (inBlock && machine.allows("out-of-subobject")) return;
  const elements = extentOf(high - low, step);
  const inBytes = countOf(high - low, "byte");
  const extent = elements === inBytes || high === low ? inBytes : `${elements} (${inBytes})`;
  const facts = { attempt: what(low), object: describePointee(pointer), extent };
  throw undefinedBehaviour(inBlock ? "out-of-subobject" : "out-of-bounds", facts, {
    notes: historyOf(block, machine.memory),
  });
}
