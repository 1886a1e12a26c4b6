/** 7.22.7, 7.28.1 and 7.29.6.1-3: converting one character. Neither encoding has shift states. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { limitsOf, wrap } from "../../arithmetic/index.js";
import { referencedByParameter } from "../arguments.js";
import { setErrno } from "../errno.js";
import type { ByteString, Call } from "../interface.js";
import { type Decoded, decodeCharacter, decodeUtf8, encodeCharacter, UTF8_LOCALE } from "../multibyte.js";
import { type ConversionState, changeState, currentState, INITIAL, storedState } from "./conversion-state.js";

const EOF = -1;
const LAST_CODE_POINT = 0x10ffff;
const LAST_LEADING_UNIT = 0xf4;

/** `(size_t)-1` and its neighbours. */
function asSize(call: Call, negative: number): Integer {
  return wrap(negative, call.types.size_t.width, false);
}

export function encodingError(call: Call): Integer {
  setErrno(call, "EILSEQ");
  return asSize(call, -1);
}

export function weof(call: Call): number {
  return wrap(-1, call.types.wint_t.width, call.types.wint_t.signed) as number;
}

/** Reads only as many of the `limit` bytes at `from` as it takes to finish the character that `held` begins. */
export function decodeAt(
  call: Call,
  held: ByteString,
  from: Pointer,
  limit: number,
  greatest?: number,
): { decoded: Decoded; bytes: ByteString } {
  let bytes = held;
  let decoded: Decoded = "incomplete";
  for (let index = 0; index < limit && decoded === "incomplete"; index++) {
    bytes += call.readKnown(from.plus(index), 1);
    decoded = decodeCharacter(call, bytes, 0, greatest);
  }
  return { decoded, bytes };
}

/** 7.22.7.2. */
export function mbtowc(call: Call, result: Pointer, string: Pointer, limit: Integer): number {
  if (string.isNull) return 0;
  const { decoded } = decodeAt(call, "", string, Number(limit));
  if (decoded === "invalid") setErrno(call, "EILSEQ");
  if (typeof decoded !== "object") return -1;
  if (!result.isNull) call.store(call.types.wchar_t, result, decoded.code);
  return decoded.code === 0 ? 0 : decoded.length;
}

/** 7.22.7.1. */
export function mblen(call: Call, string: Pointer, limit: Integer): number {
  return mbtowc(call, NULL, string, limit);
}

/** 7.22.7.3. */
export function wctomb(call: Call, to: Pointer, code: number): number {
  if (to.isNull) return 0;
  const length = encodeAt(call, to, code);
  return length === asSize(call, -1) ? -1 : (length as number);
}

function encodeAt(call: Call, to: Pointer, code: number): Integer {
  const bytes = encodeCharacter(call, code);
  if (bytes === null) return encodingError(call);
  call.writeString(to, bytes);
  return bytes.length;
}

const holding = (unit: number): ByteString => String.fromCharCode(unit >> 8, unit & 0xff);
const heldUnit = (held: ByteString): number => (held.charCodeAt(0) << 8) | held.charCodeAt(1);

const unitsToGive = (held: ByteString): ConversionState => (held === "" ? INITIAL : { phase: "units to give", held });

/** `mbrtowc` (7.29.6.3.2), `mbrtoc16` (7.28.1.1), `mbrtoc32` (7.28.1.3) and C23's `mbrtoc8`. */
function decodeRestartably(
  call: Call,
  type: IntegerType,
  result: Pointer,
  string: Pointer,
  limit: Integer,
  object: Pointer,
): Integer {
  const [isUtf8, isUtf16] = [call.name === "mbrtoc8", call.name === "mbrtoc16"];
  const giving = isUtf8 ? "units to give" : isUtf16 ? "low surrogate to give" : "decoding";
  const state = currentState(call, object, "decoding", giving);
  const give = (unit: number): void => {
    if (!result.isNull && !string.isNull) call.store(type, result, unit);
  };
  if (state.phase === "low surrogate to give") {
    give(heldUnit(state.held));
    changeState(call, object, state, INITIAL);
    return asSize(call, -3);
  }
  if (state.phase === "units to give") {
    give(state.held.charCodeAt(0));
    changeState(call, object, state, unitsToGive(state.held.slice(1)));
    return asSize(call, -3);
  }
  if (string.isNull) return state.phase === "initial" ? 0 : encodingError(call);

  const greatest = isUtf8 || isUtf16 ? LAST_CODE_POINT : Number(limitsOf(type).max);
  const { decoded, bytes } = decodeAt(call, state.held, string, Number(limit), greatest);
  if (decoded === "invalid") return encodingError(call);
  if (decoded === "incomplete") {
    if (bytes !== "") changeState(call, object, state, { phase: "decoding", held: bytes });
    return asSize(call, -2);
  }
  if (isUtf8) {
    give(bytes.charCodeAt(0));
    changeState(call, object, state, unitsToGive(bytes.slice(1)));
  } else if (isUtf16 && decoded.code > 0xffff) {
    const pair = String.fromCodePoint(decoded.code);
    give(pair.charCodeAt(0));
    changeState(call, object, state, { phase: "low surrogate to give", held: holding(pair.charCodeAt(1)) });
  } else {
    give(decoded.code);
    changeState(call, object, state, INITIAL);
  }
  return decoded.code === 0 ? 0 : decoded.length - state.held.length;
}

export function mbrtowc(call: Call, result: Pointer, string: Pointer, limit: Integer, object: Pointer): Integer {
  const type = referencedByParameter(call, 0) as IntegerType;
  return decodeRestartably(call, type, result, string, limit, object);
}

/** 7.29.6.3.1. */
export function mbrlen(call: Call, string: Pointer, limit: Integer, object: Pointer): Integer {
  return decodeRestartably(call, call.types.wchar_t, NULL, string, limit, object);
}

/** `wcrtomb` (7.29.6.3.3) and `c32rtomb` (7.28.1.4). */
export function wcrtomb(call: Call, to: Pointer, code: number, object: Pointer): Integer {
  currentState(call, object);
  return to.isNull ? 1 : encodeAt(call, to, code);
}

/** 7.28.1.2. */
export function c16rtomb(call: Call, to: Pointer, unit: number, object: Pointer): Integer {
  const state = currentState(call, object, "high surrogate taken");
  changeState(call, object, state, INITIAL);
  if (to.isNull) return 1;
  if (state.phase !== "initial") {
    const code = String.fromCharCode(heldUnit(state.held), unit).codePointAt(0) as number;
    return code > 0xffff ? encodeAt(call, to, code) : encodingError(call);
  }
  const isHighSurrogate = unit >= 0xd800 && unit < 0xdc00;
  if (!isHighSurrogate || !call.get(UTF8_LOCALE)) return encodeAt(call, to, unit);
  changeState(call, object, state, { phase: "high surrogate taken", held: holding(unit) });
  return 0;
}

/** C23 7.30.1.2. */
export function c8rtomb(call: Call, to: Pointer, unit: number, object: Pointer): Integer {
  const state = currentState(call, object, "units taken");
  const held = state.held + String.fromCharCode(unit);
  const decoded = decodeUtf8(held);
  const isWaiting = !to.isNull && decoded === "incomplete" && held.charCodeAt(0) <= LAST_LEADING_UNIT;
  if (isWaiting && !call.get(UTF8_LOCALE)) return encodingError(call);
  changeState(call, object, state, isWaiting ? { phase: "units taken", held } : INITIAL);
  if (to.isNull || isWaiting) return Number(to.isNull);
  const isValid = typeof decoded === "object" && decoded.code <= LAST_CODE_POINT;
  return isValid ? encodeAt(call, to, decoded.code) : encodingError(call);
}

/** 7.29.6.2.1. */
export function mbsinit(call: Call, object: Pointer): number {
  return Number(object.isNull || storedState(call, object).phase === "initial");
}

/** 7.29.6.1.1: in both locales, the characters of one byte are those of ASCII. */
export function btowc(call: Call, byte: number): number {
  return byte !== EOF && (byte & 0xff) < 0x80 ? byte & 0xff : weof(call);
}

/** 7.29.6.1.2. */
export function wctob(_: Call, code: number): number {
  return code >= 0 && code < 0x80 ? code : EOF;
}
