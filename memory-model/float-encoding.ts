/** The four floating formats (5.2.4.2.2, Annex F.2), and the bits that represent their values. */
import type { FloatFormat } from "./target.js";
import { type Floating, WideFloat } from "./values.js";

export interface FormatParameters {
  /** The bits of the significand, its leading one included. */
  readonly precision: number;
  /** Those that are stored: x87 alone stores the leading bit. */
  readonly significandBits: number;
  readonly exponentBits: number;
  /** Normal magnitudes run from 2^minExponent up to, and not including, 2^(maxExponent + 1). */
  readonly minExponent: number;
  /** Also the bias of the exponent field. */
  readonly maxExponent: number;
  /** The bits of the whole encoding. */
  readonly width: number;
}

export const FORMATS: Readonly<Record<FloatFormat, FormatParameters>> = {
  binary32: { precision: 24, significandBits: 23, exponentBits: 8, minExponent: -126, maxExponent: 127, width: 32 },
  binary64: { precision: 53, significandBits: 52, exponentBits: 11, minExponent: -1022, maxExponent: 1023, width: 64 },
  x87: { precision: 64, significandBits: 64, exponentBits: 15, minExponent: -16382, maxExponent: 16383, width: 80 },
  binary128: {
    precision: 113,
    significandBits: 112,
    exponentBits: 15,
    minExponent: -16382,
    maxExponent: 16383,
    width: 128,
  },
};

/** Whether values of the format are `WideFloat`s rather than numbers. */
export function isWide(format: FloatFormat): boolean {
  return format === "x87" || format === "binary128";
}

const scratch = new DataView(new ArrayBuffer(8));

export function encodeFloat(format: FloatFormat, value: Floating): bigint {
  if (typeof value !== "number") return value.bits;
  if (format === "binary32") {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, value);
  return scratch.getBigUint64(0);
}

/** Bits above the width of the format, such as the padding of an x87 object, are ignored. */
export function decodeFloat(format: FloatFormat, bits: bigint): Floating {
  switch (format) {
    case "binary32":
      scratch.setUint32(0, Number(BigInt.asUintN(32, bits)));
      return scratch.getFloat32(0);
    case "binary64":
      scratch.setBigUint64(0, bits);
      return scratch.getFloat64(0);
    default:
      return new WideFloat(BigInt.asUintN(FORMATS[format].width, bits));
  }
}
