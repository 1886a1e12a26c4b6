/** The bytes that a pointer leads to, read as units of one kind whatever their own type is. */
import type { Block } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { wholePointer } from "../../memory-model/representation.js";
import { pointerTo, sizeOf, type Type } from "../../memory-model/types.js";
import { describeBlock } from "../../semantics/catalogue/descriptions.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { Values } from "./values.js";
import { type Examination, SteppingError, type Units } from "./views.js";

function nameOf(block: Block): string {
  const { storage, name } = block.origin;
  if (storage === "allocated") return `heap#${block.serial}`;
  return name === "" || storage === "string-literal" ? describeBlock(block).replaceAll("`", "") : name;
}

export function examine({ memory, executable }: Machine, { block, offset }: Pointer, units: Units): Examination {
  const { types, target } = executable;
  const { kind, size, count, skip } = units;
  const address = pointerTo(types.void, target);
  const typeAt = (at: number): Type => {
    if (kind === "string") {
      const length = Math.min(memory.loadText(block, at, block.size, 0).length + 1, block.size - at);
      return { kind: "array", element: types.char, length: Math.max(1, length), qualifiers: 0 };
    }
    const mayBeAddress = size === address.size && at + size <= block.size;
    if (kind === "address" || (mayBeAddress && wholePointer(memory.load(block, at, size)))) return address;
    const candidates =
      kind === "floating"
        ? [types.float, types.double]
        : [types["signed char"], types.short, types.int, types.long, types["long long"]];
    const type = candidates.find((candidate) => candidate.size === size);
    if (!type) throw new SteppingError(`the target has no ${kind} type of ${size} ${size === 1 ? "byte" : "bytes"}`);
    return type;
  };
  const values = new Values(memory, target);
  const items: Examination["items"][number][] = [];
  let at = offset + skip;
  while (items.length < count && at >= 0 && at < block.size) {
    const type = typeAt(at);
    if (at + sizeOf(type) > block.size) break;
    items.push({ offset: at, value: values.ofObject(type, block, at) });
    at += sizeOf(type);
  }
  return { object: nameOf(block), size: block.size, items, skip: at - offset };
}
