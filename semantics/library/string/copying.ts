/** 7.24.2-3 and 7.29.4.2-3: copying and concatenating strings. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { requireDisjoint, requireNonNull } from "../arguments.js";
import { type Characters, writeTerminated } from "../characters.js";
import type { Call } from "../interface.js";
import { allocateOrFail } from "../stdlib/allocation.js";

/** 7.29.1p4 forbids overlap to every wide function at once. */
const WIDE_OVERLAP = "7.29.1p4";

/** `stpcpy`: gives the address of the null that it stored. */
export function copyToEnd(call: Call, characters: Characters, to: Pointer, from: Pointer): Pointer {
  requireNonNull(call, to, "destination");
  const text = characters.read(call, from);
  const size = characters.size(call);
  const bytes = (text.length + 1) * size;
  requireDisjoint(call, to, bytes, from, bytes, characters.clause("7.24.2.3p2", WIDE_OVERLAP));
  writeTerminated(call, characters, to, text);
  return to.plus(bytes - size);
}

/** 7.24.2.3. */
export function copy(call: Call, characters: Characters, to: Pointer, from: Pointer): Pointer {
  copyToEnd(call, characters, to, from);
  return to;
}

/** `stpncpy`: gives the address after the last character that is not null. */
export function copyPaddedToEnd(call: Call, characters: Characters, to: Pointer, from: Pointer, n: Integer): Pointer {
  requireNonNull(call, to, "destination");
  const count = Number(n);
  const size = characters.size(call);
  const text = characters.read(call, from, count);
  const read = Math.min(text.length + 1, count) * size;
  requireDisjoint(call, to, count * size, from, read, characters.clause("7.24.2.4p2", WIDE_OVERLAP));
  call.check(to, count * size, "write");
  const end = to.plus(text.length * size);
  characters.write(call, to, text);
  if (text.length < count) characters.fill(call, end, count - text.length, 0);
  return end;
}

/** 7.24.2.4. */
export function copyPadded(call: Call, characters: Characters, to: Pointer, from: Pointer, count: Integer): Pointer {
  copyPaddedToEnd(call, characters, to, from, count);
  return to;
}

/** 7.24.3.1, and with a limit 7.24.3.2. */
export function concatenate(call: Call, characters: Characters, to: Pointer, from: Pointer, n?: Integer): Pointer {
  const limit = n === undefined ? undefined : Number(n);
  const size = characters.size(call);
  const end = to.plus(characters.read(call, to).length * size);
  const text = characters.read(call, from, limit);
  const read = (text.length === limit ? limit : text.length + 1) * size;
  const clause = characters.clause(limit === undefined ? "7.24.3.1p2" : "7.24.3.2p2", WIDE_OVERLAP);
  requireDisjoint(call, end, (text.length + 1) * size, from, read, clause);
  writeTerminated(call, characters, end, text);
  return to;
}

/** 7.24.4.5: both locales collate by code, so the transformation is a copy. */
export function transform(call: Call, characters: Characters, to: Pointer, from: Pointer, count: Integer): number {
  const text = characters.read(call, from);
  if (count === 0) return text.length;
  requireNonNull(call, to, "destination");
  const size = characters.size(call);
  const written = Math.min(text.length + 1, Number(count)) * size;
  requireDisjoint(call, to, written, from, (text.length + 1) * size, characters.clause("7.24.4.5p2", WIDE_OVERLAP));
  if (text.length < count) writeTerminated(call, characters, to, text);
  else call.fill(to, written, null);
  return text.length;
}

/** `strdup`, and with a limit `strndup`. */
export function duplicate(call: Call, characters: Characters, from: Pointer, limit?: Integer): Pointer {
  const text = characters.read(call, from, limit === undefined ? undefined : Number(limit));
  const result = allocateOrFail(call, (text.length + 1) * characters.size(call));
  if (result !== NULL) writeTerminated(call, characters, result, text);
  return result;
}
