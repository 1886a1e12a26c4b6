/** `%p` (7.21.6.2p12): only a pointer that this execution has printed may be read back. */

import { Map as ImmutableMap } from "immutable";
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { Call, Cell } from "../interface.js";

const PRINTED: Cell<ImmutableMap<string, true> | null> = { name: "printed pointers", initial: null };

/** The address to print. */
export function recordPrinted(call: Call, pointer: Pointer): Integer {
  const address = call.addressOf(pointer);
  const printed = call.get(PRINTED) ?? ImmutableMap<string, true>();
  if (!printed.has(String(address))) call.set(PRINTED, printed.set(String(address), true));
  return address;
}

export function scannedPointer(call: Call, item: string, address: Integer, clause: string): Pointer {
  if (address === 0) return NULL;
  if (!call.get(PRINTED)?.has(String(address)))
    tolerate(call, "invalid-scanned-pointer", { function: call.name, item }, { clause });
  return call.pointerAt(address);
}
