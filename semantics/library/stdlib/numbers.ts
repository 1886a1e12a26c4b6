/** 7.22.1 and 7.22.6, with their twins in 7.8.2 and 7.29.4.1. The type of each comes from its prototype. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { FloatingType, IntegerType, PointerType } from "../../../memory-model/types.js";
import { type Bytes, canonical, type Floating, type Integer } from "../../../memory-model/values.js";
import { parseFloating } from "../../arithmetic/float-text.js";
import { binaryRule, fits, wrap } from "../../arithmetic/index.js";
import { tolerate } from "../../catalogue/index.js";
import { typeName } from "../../static/type-names.js";
import { invalidArgument, parameterType, referencedByParameter, resultType } from "../arguments.js";
import { asAscii, type Characters, NARROW, readEnough } from "../characters.js";
import { setErrno } from "../errno.js";
import { clampedValue, parseInteger } from "../integer-text.js";
import type { Call } from "../interface.js";
import { structureValue } from "../structures.js";

/** A text that has got past anything that could be a numeral. */
const PAST_NUMERAL = /^(?=([ \t-\r]*[-+.\w()]*))\1./s;

function readNumeral(call: Call, characters: Characters, string: Pointer): string {
  return asAscii(readEnough(call, characters, string, (start) => PAST_NUMERAL.test(asAscii(start))));
}

function storeEnd(call: Call, characters: Characters, end: Pointer, string: Pointer, length: number): void {
  if (end.isNull) return;
  call.store(referencedByParameter(call, 1) as PointerType, end, string.plus(length * characters.size(call)));
}

/** 7.22.1.4. */
export function stringToInteger(
  call: Call,
  characters: Characters,
  string: Pointer,
  end: Pointer,
  base: number,
): Integer {
  if (base < 0 || base === 1 || base > 36) throw invalidArgument(call, { kind: "base", value: base });
  const prefix = parseInteger(readNumeral(call, characters, string), base, call.dialect.year >= 2023);
  const { value, overflow } = clampedValue(prefix, resultType(call) as IntegerType);
  if (overflow) setErrno(call, "ERANGE");
  storeEnd(call, characters, end, string, prefix.length);
  return value;
}

/** 7.22.1.3. */
export function stringToFloating(call: Call, characters: Characters, string: Pointer, end: Pointer): Floating {
  const { format } = resultType(call) as FloatingType;
  const { value, length, overflow, underflow } = parseFloating(readNumeral(call, characters, string), format, call);
  if (overflow || underflow) setErrno(call, "ERANGE");
  storeEnd(call, characters, end, string, length);
  return value;
}

/** 7.22.1.2. */
export function atoi(call: Call, string: Pointer): Integer {
  const type = resultType(call) as IntegerType;
  const prefix = parseInteger(readNumeral(call, NARROW, string), 10);
  const exact = canonical(prefix.negative ? -prefix.magnitude : prefix.magnitude);
  if (fits(exact, type)) return exact;
  requireAllowance(call, exact, type, "7.22.1p1");
  return wrap(clampedValue(prefix, type.rank === "int" ? call.types.long : type).value, type.width, true);
}

/** 7.22.6.1. */
export function absolute(call: Call, value: Integer): Integer {
  if (value >= 0) return value;
  const type = resultType(call) as IntegerType;
  if (fits(-value, type)) return -value;
  requireAllowance(call, -value, type, call.name === "imaxabs" ? "7.8.2.1p2" : "7.22.6.1p2");
  return value;
}

/** 7.22.6.2. */
export function divide(call: Call, dividend: Integer, divisor: Integer): Bytes {
  const type = parameterType(call, 0) as IntegerType;
  if (divisor === -1 && !fits(-dividend, type) && dividend !== 0) {
    requireAllowance(call, -dividend, type, call.name === "imaxdiv" ? "7.8.2.2p3" : "7.22.6.2p3");
    return structureValue(call, resultType(call), { quot: dividend, rem: 0 });
  }
  return structureValue(call, resultType(call), {
    quot: binaryRule("/", type, type)(call, dividend, divisor),
    rem: binaryRule("%", type, type)(call, dividend, divisor),
  });
}

function requireAllowance(call: Call, result: Integer, type: IntegerType, clause: string): void {
  const facts = { function: call.name, result, type: typeName(type) };
  tolerate(call, "unrepresentable-result", facts, { clause });
}
