/** Integer types of many widths, and values that lie near their edges. */
import fc from "fast-check";
import { basicTypes } from "../../memory-model/basic-types.js";
import { TARGETS } from "../../memory-model/targets.js";
import { canonical } from "../../memory-model/values.js";
import { UndefinedBehaviour } from "../../semantics/catalogue/index.js";

const { long } = basicTypes(TARGETS.x86_64);
const ofWidth = (width, signed) => ({ ...long, rank: "_BitInt", width, signed });
export const INTEGER_TYPES = [2, 8, 16, 24, 31, 32, 33, 40, 53, 54, 64, 128].flatMap((width) => [
  ofWidth(width, true),
  ofWidth(width, false),
]);
export const reduce = (value, { width, signed }) =>
  canonical(signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value));

const nearPowerOfTwo = fc
  .tuple(
    fc.constantFrom(0n, 7n, 15n, 16n, 26n, 27n, 31n, 32n, 52n, 53n, 62n, 63n, 127n),
    fc.bigInt(-2n, 2n),
    fc.constantFrom(1n, -1n),
  )
  .map(([power, offset, sign]) => sign * (1n << power) + offset);
const ofAnyLength = fc
  .tuple(fc.bigInt(-(2n ** 128n), 2n ** 128n), fc.nat(128))
  .map(([bits, drop]) => bits >> BigInt(drop));
export const valuesOf = (type) => fc.oneof(nearPowerOfTwo, ofAnyLength).map((value) => reduce(value, type));

/** The result, or the report of the fault. */
export function outcome(evaluate) {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof UndefinedBehaviour) return `${error.id} ${error.clause}: ${error.message}`;
    throw error;
  }
}
