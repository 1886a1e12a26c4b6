/** The remainder functions (7.12.10, F.10.7). Their results are always exact. */
import { type Exact, finite, isZero } from "../exact.js";
import { firstNaN, invalid } from "../soft-float.js";

export interface Division {
  readonly remainder: Exact;
  /** The magnitude of the integral quotient. */
  readonly quotient: bigint;
}

/** x - ny, where n is x / y truncated, or rounded to the nearest integer with ties to even. A zero has the sign of x. */
export function divideIntegrally(x: Exact, y: Exact, quotientIs: "truncated" | "nearest"): Division {
  if (x.kind !== "finite" || y.kind !== "finite" || isZero(y)) {
    const remainder = firstNaN(null, x, y) ?? (x.kind === "infinite" || isZero(y) ? invalid(null) : x);
    return { remainder, quotient: 0n };
  }
  const unit = Math.min(x.exponent, y.exponent);
  const dividend = x.significand << BigInt(x.exponent - unit);
  const divisor = y.significand << BigInt(y.exponent - unit);
  const quotient = dividend / divisor;
  const rest = dividend - quotient * divisor;
  if (quotientIs === "nearest" && 2n * rest + (quotient & 1n) > divisor) {
    return { remainder: finite(!x.negative, divisor - rest, unit), quotient: quotient + 1n };
  }
  return { remainder: finite(x.negative, rest, unit), quotient };
}
