/** 7.22.8 and 7.29.6.4: converting strings. With a null destination, each function only measures. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { PointerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { referencedByParameter, requireDisjoint, requireNonNull } from "../arguments.js";
import { WIDE } from "../characters.js";
import type { ByteString, Call } from "../interface.js";
import { encodeCharacter } from "../multibyte.js";
import { decodeAt, encodingError } from "./character-conversion.js";
import { changeState, currentState, INITIAL } from "./conversion-state.js";

interface Converted {
  readonly result: Integer;
  /** The first character that was not converted, or null when the terminating null was. */
  readonly rest: Pointer;
}

function decodeString(call: Call, to: Pointer, from: Pointer, room: Integer, held: ByteString): Converted {
  requireNonNull(call, from, "source");
  const text: number[] = [];
  let read = 0;
  let stop: "full" | "null" | "invalid" = "full";
  while (stop === "full" && (to.isNull || text.length < room)) {
    const begun = read === 0 ? held : "";
    const { decoded } = decodeAt(call, begun, from.plus(read), Number.POSITIVE_INFINITY);
    if (typeof decoded !== "object") {
      stop = "invalid";
    } else {
      text.push(decoded.code);
      read += decoded.length - begun.length;
      if (decoded.code === 0) stop = "null";
    }
  }
  if (!to.isNull) {
    const clause = call.name === "mbstowcs" ? "7.22.8.1p3" : "7.29.1p4";
    requireDisjoint(call, to, text.length * WIDE.size(call), from, read, clause);
    WIDE.write(call, to, text);
  }
  if (stop === "null") return { result: text.length - 1, rest: NULL };
  return { result: stop === "invalid" ? encodingError(call) : text.length, rest: from.plus(read) };
}

function encodeString(call: Call, to: Pointer, from: Pointer, room: Integer): Converted {
  requireNonNull(call, from, "source");
  const type = call.types.wchar_t;
  let text = "";
  let read = 0;
  let stop: "full" | "null" | "invalid" = "full";
  while (stop === "full" && (to.isNull || text.length < room)) {
    const bytes = encodeCharacter(call, call.load(type, from.plus(read)) as number);
    if (bytes === null) {
      stop = "invalid";
    } else {
      if (!to.isNull && text.length + bytes.length > room) break;
      text += bytes;
      read += type.size;
      if (bytes === "\0") stop = "null";
    }
  }
  if (!to.isNull && text !== "") {
    requireDisjoint(call, to, text.length, from, read, call.name === "wcstombs" ? "7.22.8.2p3" : "7.29.1p4");
    call.writeString(to, text);
  }
  if (stop === "null") return { result: text.length - 1, rest: NULL };
  return { result: stop === "invalid" ? encodingError(call) : text.length, rest: from.plus(read) };
}

/** 7.22.8.1. */
export function mbstowcs(call: Call, to: Pointer, from: Pointer, room: Integer): Integer {
  return decodeString(call, to, from, room, "").result;
}

/** 7.22.8.2. */
export function wcstombs(call: Call, to: Pointer, from: Pointer, room: Integer): Integer {
  return encodeString(call, to, from, room).result;
}

/** Converts from the pointer that `source` holds, and moves that past what was stored. */
function advancing(call: Call, to: Pointer, source: Pointer, convert: (from: Pointer) => Converted): Integer {
  requireNonNull(call, source, "sourcePlace");
  const type = referencedByParameter(call, 1) as PointerType;
  const { result, rest } = convert(call.load(type, source) as Pointer);
  if (!to.isNull) call.store(type, source, rest);
  return result;
}

/** 7.29.6.4.1. */
export function mbsrtowcs(call: Call, to: Pointer, source: Pointer, room: Integer, object: Pointer): Integer {
  const state = currentState(call, object, "decoding");
  const result = advancing(call, to, source, (from) => decodeString(call, to, from, room, state.held));
  if (!to.isNull && room > 0) changeState(call, object, state, INITIAL);
  return result;
}

/** 7.29.6.4.2. */
export function wcsrtombs(call: Call, to: Pointer, source: Pointer, room: Integer, object: Pointer): Integer {
  currentState(call, object);
  return advancing(call, to, source, (from) => encodeString(call, to, from, room));
}
