/** The `mem*` functions of 7.24 and the `wmem*` functions of 7.29.4. They see the whole block that a pointer is in. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import type { Role } from "../../catalogue/library/arguments.js";
import { requireDisjoint, requireNonNull } from "../arguments.js";
import { type Characters, NARROW, WIDE } from "../characters.js";
import type { Call } from "../interface.js";
import { positionOfPart } from "./searching.js";

/** 7.24.1p2: an argument must be a valid pointer even when the length is zero. */
function wholeBlock(call: Call, pointer: Pointer, role: Role): Pointer {
  requireNonNull(call, pointer, role, call.name.startsWith("w") ? "7.29.4p2" : "7.24.1p2");
  return pointer.widened();
}

/** A result keeps the bounds of its argument, unless the function has gone past them. */
function resultAt(pointer: Pointer, bytes: number): Pointer {
  return (pointer.offset + bytes < pointer.high ? pointer : pointer.widened()).plus(bytes);
}

/** `clause` is the one that forbids overlap, or null when it is allowed. */
function copyBytes(call: Call, to: Pointer, from: Pointer, size: number, clause: string | null): Pointer {
  const destination = wholeBlock(call, to, "destination");
  const source = wholeBlock(call, from, "source");
  if (size === 0) {
    call.check(destination, 0, "write");
    call.check(source, 0, "read");
    return to;
  }
  if (clause) requireDisjoint(call, destination, size, source, size, clause);
  call.copy(destination, source, size);
  return to;
}

export function memcpy(call: Call, to: Pointer, from: Pointer, size: Integer): Pointer {
  return copyBytes(call, to, from, Number(size), "7.24.2.1p2");
}

export function memmove(call: Call, to: Pointer, from: Pointer, size: Integer): Pointer {
  return copyBytes(call, to, from, Number(size), null);
}

export function mempcpy(call: Call, to: Pointer, from: Pointer, size: Integer): Pointer {
  return resultAt(memcpy(call, to, from, size), Number(size));
}

export function wmemcpy(call: Call, to: Pointer, from: Pointer, count: Integer): Pointer {
  return copyBytes(call, to, from, Number(count) * WIDE.size(call), "7.29.1p4");
}

export function wmemmove(call: Call, to: Pointer, from: Pointer, count: Integer): Pointer {
  return copyBytes(call, to, from, Number(count) * WIDE.size(call), null);
}

export function memccpy(call: Call, to: Pointer, from: Pointer, last: number, size: Integer): Pointer {
  const found = find(call, NARROW, wholeBlock(call, from, "source"), last & 0xff, Number(size));
  memcpy(call, to, from, found < 0 ? size : found + 1);
  return found < 0 ? NULL : resultAt(to, found + 1);
}

/** 7.24.6.1, 7.29.4.6.2. */
export function set(call: Call, characters: Characters, to: Pointer, value: number, count: Integer): Pointer {
  const destination = wholeBlock(call, to, "destination");
  if (count === 0) call.check(destination, 0, "write");
  else characters.fill(call, destination, Number(count), characters.character(value));
  return to;
}

/** 7.24.4.1. Both arrays must have `size` bytes, but those after the first difference may be indeterminate. */
export function memcmp(call: Call, left: Pointer, right: Pointer, size: Integer): number {
  const [first, second] = comparedArrays(call, left, right, Number(size));
  if (size === 0) return 0;
  const a = call.readBytes(first, Number(size));
  const b = call.readBytes(second, Number(size));
  const byteAt = (array: Pointer, index: number): number => call.readKnown(array.plus(index), 1).charCodeAt(0);
  for (let index = 0; index < a.length; index++) {
    const plain = (a.known[index] & b.known[index]) === 0xff;
    const difference = plain ? a.data[index] - b.data[index] : byteAt(first, index) - byteAt(second, index);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** 7.29.4.4.5. */
export function wmemcmp(call: Call, left: Pointer, right: Pointer, count: Integer): number {
  const type = call.types.wchar_t;
  const size = Number(count) * type.size;
  const [first, second] = comparedArrays(call, left, right, size);
  for (let offset = 0; offset < size; offset += type.size) {
    const a = call.load(type, first.plus(offset)) as number;
    const b = call.load(type, second.plus(offset)) as number;
    if (a !== b) return WIDE.order(a, b);
  }
  return 0;
}

function comparedArrays(call: Call, left: Pointer, right: Pointer, size: number): [Pointer, Pointer] {
  const first = wholeBlock(call, left, "firstArray");
  const second = wholeBlock(call, right, "secondArray");
  call.check(first, size, "read");
  call.check(second, size, "read");
  return [first, second];
}

/** 7.24.5.1, 7.29.4.5.8. */
export function locate(call: Call, characters: Characters, array: Pointer, value: number, count: Integer): Pointer {
  const index = find(call, characters, wholeBlock(call, array, "array"), characters.character(value), Number(count));
  return index < 0 ? NULL : resultAt(array, index * characters.size(call));
}

/** 7.24.5.1p2: reading stops at the first match, so the array may be shorter than `count`. */
function find(call: Call, characters: Characters, array: Pointer, character: number, count: number): number {
  const size = characters.size(call);
  if (count === 0) call.check(array, 0, "read");
  for (let index = 0; index < count; index++) {
    index += characters.read(call, array.plus(index * size), count - index, character).length;
    if (index === count) break;
    // The run ended at a null or at `character`.
    if (character === 0 || characters.read(call, array.plus(index * size), 1).length === 1) return index;
  }
  return -1;
}

export function memrchr(call: Call, array: Pointer, value: number, size: Integer): Pointer {
  const bytes = call.readKnown(wholeBlock(call, array, "array"), Number(size));
  const index = bytes.lastIndexOf(String.fromCharCode(value & 0xff));
  return index < 0 ? NULL : resultAt(array, index);
}

export function memmem(call: Call, array: Pointer, size: Integer, sought: Pointer, soughtSize: Integer): Pointer {
  const bytes = call.readKnown(wholeBlock(call, array, "array"), Number(size));
  const index = positionOfPart(bytes, call.readKnown(wholeBlock(call, sought, "soughtArray"), Number(soughtSize)));
  return index < 0 ? NULL : resultAt(array, index);
}
