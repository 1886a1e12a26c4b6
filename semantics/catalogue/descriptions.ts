/** Objects and pointers in the user's words. */
import { type Block, NOWHERE } from "../../memory-model/block.js";
import type { Note } from "../../memory-model/location.js";
import type { Memory } from "../../memory-model/memory.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { type Shape, subobjectAt } from "../../memory-model/shape.js";

/** The smallest named part of a block that holds the bytes, such as "`u.name`". */
export function describeBytes(block: Block, offset: number, size: number): string {
  const { storage, name, shape, location, naming } = block.origin;
  const line = location ? ` at ${naming?.isAmongFiles ? `${location.file}:` : "line "}${location.line}` : "";
  switch (storage) {
    case "string-literal":
      return `the string literal${line}`;
    case "temporary":
      return `the temporary object${line}`;
    case "function":
      return `the function \`${name}\``;
    case "label":
      return "a label";
    case "hidden":
      return name;
    case "nowhere":
      return "no object";
    case "stream":
      return location ? `the stream from \`${name}\`${line}` : "a standard stream";
    default:
      if (!shape) return location ? `the block from \`${name}\`${line}` : `the library's \`${name}\``;
      if (name === "") return `the compound literal${line}`;
      return size >= block.size ? `\`${name}\`` : describePart(name, shape, offset, size);
  }
}

function describePart(name: string, shape: Shape, offset: number, size: number): string {
  const { designator, isPadding } = subobjectAt(shape, offset, size);
  return isPadding ? `the padding at offset ${offset} of \`${name}\`` : `\`${name}${designator}\``;
}

export function describeBlock(block: Block): string {
  return describeBytes(block, 0, block.size);
}

/** The array or member that a pointer is confined to. */
export function describePointee(pointer: Pointer): string {
  const { block, low, high } = pointer;
  if (block === NOWHERE)
    return pointer.isNull ? "nothing (a null pointer)" : `nothing (the bare address 0x${pointer.address.toString(16)})`;
  const whole = describeBlock(block);
  const part = describeBytes(block, low, high - low);
  if (part !== whole || (low === 0 && high === block.size)) return part;
  const { shape } = block.origin;
  if (!shape) return `a member or row (at offset ${low} of ${whole})`;
  return shape.element?.size === Number.POSITIVE_INFINITY ? `a row (at offset ${low} of ${whole})` : part;
}

export function countOf(count: number | bigint, noun: string): string {
  // A size this large has been rounded on its way here.
  if (typeof count === "number" && count > Number.MAX_SAFE_INTEGER) return `about ${count.toPrecision(2)} ${noun}s`;
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A number of bytes, as elements of `step` bytes if it is a whole number of them. */
export function extentOf(bytes: number, step: number): string {
  return step > 1 && bytes % step === 0 ? countOf(bytes / step, "element") : countOf(bytes, "byte");
}

/** Where a block came from, and where it went if it is dead. */
export function historyOf(block: Block, memory: Memory): Note[] {
  const { storage, name, shape, location } = block.origin;
  const notes: Note[] = [];
  const declared = shape && name && storage !== "string-literal" && storage !== "temporary";
  const made = shape
    ? "it is created here"
    : storage === "static"
      ? `\`${name}\` returns it here`
      : "it is allocated here";
  const born = declared ? `\`${name}\` is declared here` : made;
  if (location) notes.push({ message: storage === "function" ? `\`${name}\` is defined here` : born, location });
  const end = memory.isAlive(block) ? null : memory.endOf(block);
  const ended = { allocated: "it is freed here", stream: "it is closed here" }[storage as string];
  if (end) notes.push({ message: ended ?? "its lifetime ends here", location: end });
  return notes;
}

/** What a fault is told against: the memory as it then was, and the library function that was running, if any. */
export interface Scene {
  readonly memory: Memory;
  readonly actor: string | null;
}
