/** Results that the library owns and the program may only read: those of `getenv`, `strerror` and `setlocale`. */
import type { Pointer } from "../../memory-model/pointer.js";
import type { ByteString, Call, Cell } from "./interface.js";

export interface OwnedString {
  readonly text: ByteString;
  readonly pointer: Pointer;
}

export function ownedString(call: Call, text: ByteString): Pointer {
  const pointer = call.allocate("static", text.length + 1, { alignment: 1, readOnly: true });
  call.writeString(pointer, `${text}\0`);
  return pointer;
}

/** A string that lasts to the end of the program: `cell` keeps one copy of each text. */
export function lastingString(call: Call, cell: Cell<readonly OwnedString[]>, text: ByteString): Pointer {
  const made = call.get(cell);
  const found = made.find((string) => string.text === text);
  if (found) return found.pointer;
  const pointer = ownedString(call, text);
  call.set(cell, [...made, { text, pointer }]);
  return pointer;
}

/** A string that lasts until `cell` is asked for another text. */
export function passingString(call: Call, cell: Cell<OwnedString | null>, text: ByteString): Pointer {
  const previous = call.get(cell);
  if (previous?.text === text) return previous.pointer;
  if (previous) call.release(previous.pointer.block);
  const pointer = ownedString(call, text);
  call.set(cell, { text, pointer });
  return pointer;
}
