/** Numbers of about 104 bits, each the sum of two doubles. Nothing here may overflow or underflow. */
import { type Exact, unpack } from "../../../semantics/arithmetic/exact.js";
import { toNumber } from "../../../semantics/arithmetic/functions/precise.js";
import { difference } from "../../../semantics/arithmetic/soft-float.js";

/** `high + low`, where `high` is that sum rounded to a double. */
export class Pair {
  constructor(
    readonly high: number,
    readonly low: number,
  ) {}

  static of(x: Exact): Pair {
    const high = toNumber(x);
    return new Pair(high, toNumber(difference(x, unpack("binary64", high))));
  }

  negated(): Pair {
    return new Pair(-this.high, -this.low);
  }

  plus(other: Pair): Pair {
    const { high, low } = exactSum(this.high, other.high);
    return exactSum(high, low + (this.low + other.low));
  }

  plusNumber(other: number): Pair {
    const { high, low } = exactSum(this.high, other);
    return exactSum(high, low + this.low);
  }

  times(other: Pair): Pair {
    const { high, low } = exactProduct(this.high, other.high);
    return normalized(high, low + (this.high * other.low + this.low * other.high));
  }

  timesNumber(other: number): Pair {
    const { high, low } = exactProduct(this.high, other);
    return normalized(high, low + this.low * other);
  }

  over(other: Pair): Pair {
    const first = this.high / other.high;
    const { high, low } = exactProduct(first, other.high);
    return normalized(first, (this.high - high - low + this.low - first * other.low) / other.high);
  }

  squareRoot(): Pair {
    const first = Math.sqrt(this.high);
    const { high, low } = exactProduct(first, first);
    return normalized(first, (this.high - high - low + this.low) / (2 * first));
  }

  /** The nearest double to every value within a relative 2^-66 of this one, or NaN if they disagree. */
  rounded(): number {
    const error = this.high * 2 ** -66;
    const above = this.high + (this.low + error);
    return above === this.high + (this.low - error) ? above : NaN;
  }
}

export function single(value: number): Pair {
  return new Pair(value, 0);
}

/** As `exactSum`, when `high` is the larger. */
function normalized(high: number, low: number): Pair {
  const total = high + low;
  return new Pair(total, low - (total - high));
}

/** Knuth's sum. */
export function exactSum(a: number, b: number): Pair {
  const total = a + b;
  const fromB = total - a;
  return new Pair(total, a - (total - fromB) + (b - fromB));
}

/** The leading 26 bits, by Veltkamp's splitting. */
function upperHalf(value: number): number {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** Dekker's product. */
export function exactProduct(a: number, b: number): Pair {
  const total = a * b;
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return new Pair(total, a1 * b1 - total + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1));
}
