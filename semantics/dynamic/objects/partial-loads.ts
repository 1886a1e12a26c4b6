/**
 * What a read across the end of an object finds, once that has been passed. An aligned word never spans two pages, so
 * hardware reads all of it if its first byte is there. Code that works a word at a time relies on that, and masks off the rest.
 */

import type { Pointer } from "../../../memory-model/pointer.js";
import { Bytes } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";
import { isAligned } from "./bounds.js";

/** How much is to be read, by a read that ends after its block. All of it, unless it is such a word. */
export function sizeWithinBlock(machine: Machine, access: Access, pointer: Pointer, offset: number): number {
  const { block } = pointer;
  const { type, size, source } = access;
  const isWord = type.kind === "integer" && access.place !== null && !access.bitField && !access.isModelled;
  const startsInside = machine.memory.isAlive(block) && offset >= 0 && offset < block.size;
  if (!isWord || !startsInside || !isAligned(machine, block, offset, size)) return size;
  const excursion = { kind: "access", verb: "read", offset, size, source } as const;
  tolerate(machine, "out-of-bounds", { at: machine, pointer, excursion }, { allowance: "partial-load" });
  return block.size - offset;
}

/** With unset bytes after them, up to `size`. */
export function padded({ data, known, pointers }: Bytes, size: number): Bytes {
  const longer = (plane: Uint8Array): Uint8Array => Uint8Array.from({ length: size }, (_, at) => plane[at] ?? 0);
  return new Bytes(longer(data), longer(known), pointers && Array.from({ length: size }, (_, at) => pointers[at]));
}
