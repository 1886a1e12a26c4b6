/** C23's <stdbit.h> (7.18 there) and <stdckdint.h> (7.20 there). */
import type { IntegerType } from "../../memory-model/types.js";
import { canonical, type Integer } from "../../memory-model/values.js";
import { parameterType } from "./arguments.js";
import { bitWidth, complement, countOnes, lowestOne } from "./bits.js";
import { READS_ONLY } from "./features.js";
import type { Call, Header, LibraryFunction } from "./interface.js";

type Operation = (value: Integer, width: number) => Integer;

const leadingZeros: Operation = (value, width) => width - bitWidth(value);
const trailingZeros: Operation = (value, width) => (value === 0 ? width : lowestOne(value) - 1);
const firstLeadingOne: Operation = (value, width) => (value === 0 ? 0 : width - bitWidth(value) + 1);
const powerOfTwo = (exponent: number): Integer => canonical(1n << BigInt(exponent));

function onComplement(operation: Operation): Operation {
  return (value, width) => operation(complement(value, width), width);
}

/** 0 when the type cannot hold the power of two. */
const ceiling: Operation = (value, width) => {
  const exponent = value <= 1 ? 0 : bitWidth(canonical(BigInt(value) - 1n));
  return exponent < width ? powerOfTwo(exponent) : 0;
};

/** Each with its result type, null standing for the type of the argument. */
const OPERATIONS: readonly (readonly [name: string, result: string | null, operation: Operation])[] = [
  ["leading_zeros", "unsigned", leadingZeros],
  ["leading_ones", "unsigned", onComplement(leadingZeros)],
  ["trailing_zeros", "unsigned", trailingZeros],
  ["trailing_ones", "unsigned", onComplement(trailingZeros)],
  ["first_leading_zero", "unsigned", onComplement(firstLeadingOne)],
  ["first_leading_one", "unsigned", firstLeadingOne],
  ["first_trailing_zero", "unsigned", onComplement(lowestOne)],
  ["first_trailing_one", "unsigned", lowestOne],
  ["count_zeros", "unsigned", onComplement(countOnes)],
  ["count_ones", "unsigned", countOnes],
  ["has_single_bit", "_Bool", (value) => Number(countOnes(value) === 1)],
  ["bit_width", "unsigned", bitWidth],
  ["bit_floor", null, (value) => (value === 0 ? 0 : powerOfTwo(bitWidth(value) - 1))],
  ["bit_ceil", null, ceiling],
];

const SUFFIXES = [
  ["uc", "unsigned char"],
  ["us", "unsigned short"],
  ["ui", "unsigned int"],
  ["ul", "unsigned long"],
  ["ull", "unsigned long long"],
] as const;

function genericMacro(name: string): string {
  const choices = SUFFIXES.map(([suffix, type]) => `${type}: stdc_${name}_${suffix}`);
  return `#define stdc_${name}(value) _Generic((value), ${choices.join(", ")})(value)`;
}

export const STDBIT_H: Header = {
  name: "stdbit.h",
  get text(): string {
    return `#include <bits/size_t.h>
#include <stdint.h>
#define __STDC_VERSION_STDBIT_H__ 202311L
#define __STDC_ENDIAN_LITTLE__ __ORDER_LITTLE_ENDIAN__
#define __STDC_ENDIAN_BIG__ __ORDER_BIG_ENDIAN__
#define __STDC_ENDIAN_NATIVE__ __BYTE_ORDER__
${OPERATIONS.map(([name]) => genericMacro(name)).join("\n")}
`;
  },
  functions: OPERATIONS.flatMap(([stem, result, operation]) => {
    const meaning = (call: Call, value: Integer): Integer =>
      operation(value, (parameterType(call, 0) as IntegerType).width);
    return SUFFIXES.map(([suffix, type]): LibraryFunction => {
      const name = `stdc_${stem}_${suffix}`;
      return { name, prototype: `${result ?? type} ${name}(${type})`, meaning, traits: READS_ONLY };
    });
  }),
};

export const STDCKDINT_H: Header = {
  name: "stdckdint.h",
  text: `#define __STDC_VERSION_STDCKDINT_H__ 202311L
#define ckd_add(result, a, b) __builtin_add_overflow((a), (b), (result))
#define ckd_sub(result, a, b) __builtin_sub_overflow((a), (b), (result))
#define ckd_mul(result, a, b) __builtin_mul_overflow((a), (b), (result))
`,
  functions: [],
};
