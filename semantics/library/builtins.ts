/** GNU's `__builtin_*` functions that are not another name for a library function. Every translation unit sees them. */

import { NULL, type Pointer } from "../../memory-model/pointer.js";
import type { FloatingType, IntegerType, PointerType } from "../../memory-model/types.js";
import { type Arithmetic, canonical, type Integer } from "../../memory-model/values.js";
import { binaryRule, conversionRule, fits, wrap } from "../arithmetic/index.js";
import type { Allowances } from "../catalogue/index.js";
import { tolerate, undefinedBehaviour } from "../catalogue/index.js";
import { unsupported } from "../diagnostics.js";
import { invalidArgument, parameterType, requireNonNull } from "./arguments.js";
import { bitWidth, countOnes, lowestOne, reversedBytes } from "./bits.js";
import { READS_ONLY } from "./features.js";
import {
  type Call,
  type Cell,
  define,
  defineBuiltin,
  type Header,
  type LibraryFunction,
  type Meaning,
} from "./interface.js";
import { numberOf } from "./signal/numbers.js";

/** The suffix of a builtin's name for each type that it comes in. */
const WIDTHS = [
  ["", "int"],
  ["l", "long"],
  ["ll", "long long"],
] as const;

const widthOf = (call: Call): number => (parameterType(call, 0) as IntegerType).width;

/** GCC's manual leaves `clz` and `ctz` of zero undefined. */
function nonzero(call: Call, value: Integer): Integer {
  if (value === 0) throw invalidArgument(call, { kind: "no-bit-set" });
  return value;
}

/** 6.5.16.1p2-3 for a struct or union of variable size. */
function assignRecord(call: Call, to: Pointer, from: Pointer, size: number): Pointer {
  call.copy(to, from, size);
  const distance = Math.abs(to.offset - from.offset);
  if (to.block === from.block && distance > 0 && distance < size)
    tolerate(call, "overlapping-assignment", { block: to.block, distance });
  return to;
}

function countingBits(name: string, sign: string, meaning: Meaning): LibraryFunction[] {
  return WIDTHS.map(([suffix, type]) => define(`int __builtin_${name}${suffix}(${sign} ${type})`, meaning, READS_ONLY));
}

function redundantSignBits(call: Call, value: Integer): number {
  return widthOf(call) - 1 - bitWidth(value < 0 ? canonical(~BigInt(value)) : value);
}

function swapBytes(call: Call, value: Integer): Integer {
  return reversedBytes(value, widthOf(call));
}

/** Computes with unbounded integers, and tells whether the result fits the type that the third argument gives. */
function checkingOverflow(name: string, operate: (a: bigint, b: bigint) => bigint): LibraryFunction[] {
  const exact = (a: Integer, b: Integer): Integer => canonical(operate(BigInt(a), BigInt(b)));
  const storing = (call: Call, a: Integer, b: Integer, result: Pointer): number => {
    requireNonNull(call, result, "resultPlace");
    const type = (call.argumentTypes[2] as PointerType).referenced as IntegerType;
    const value = exact(a, b);
    call.store(type, result, wrap(value, type.width, type.signed));
    return Number(!fits(value, type));
  };
  const predicting = (call: Call, a: Integer, b: Integer): number =>
    Number(!fits(exact(a, b), call.argumentTypes[2] as IntegerType));
  return [
    defineBuiltin(`__builtin_${name}_overflow`, storing),
    defineBuiltin(`__builtin_${name}_overflow_p`, predicting, READS_ONLY),
    ...WIDTHS.flatMap(([suffix, signedType]) =>
      [signedType, `unsigned ${signedType}`].map((type) => {
        const fullName = `__builtin_${type === signedType ? "s" : "u"}${name}${suffix}_overflow`;
        return define(`_Bool ${fullName}(${type}, ${type}, ${type} *)`, storing);
      }),
    ),
  ];
}

function assumeAligned(call: Call, pointer: Pointer, alignment: Integer, misalignment: Integer = 0): Pointer {
  // The address need not be looked at when the block's own alignment settles the matter.
  const address = alignment <= pointer.block.origin.alignment ? pointer.offset : call.addressOf(pointer);
  if (alignment > 0 && (BigInt(address) - BigInt(misalignment)) % BigInt(alignment) !== 0n) {
    throw invalidArgument(call, { kind: "misaligned", alignment });
  }
  return pointer;
}

function unreachable(call: Call): never {
  const name = call.location.expansion?.macro === "unreachable" ? "unreachable" : call.name;
  throw undefinedBehaviour("unreachable-reached", { function: name });
}

/** 6.7.6.2p6: the lengths of two array types that must be compatible, because one `converts` to the other or they meet in an operator. */
export function requireSameLength(context: Allowances, from: Integer, to: Integer, converts: boolean): undefined {
  if (from !== to) tolerate(context, "array-length-mismatch", { from, to, converts });
}

/** By repeated squaring, with each product rounded, as GCC's run-time library does it. */
function integerPower(call: Call, base: Arithmetic, exponent: number): Arithmetic {
  const type = call.resultType as FloatingType;
  const [times, over] = [binaryRule("*", type, type), binaryRule("/", type, type)];
  const one = conversionRule(call.types.int, type)?.(call, 1) ?? 1;
  let result = exponent % 2 === 0 ? one : base;
  for (let rest = Math.abs(exponent) >>> 1, square = base; rest > 0; rest >>>= 1) {
    square = times(call, square, square);
    if (rest % 2 === 1) result = times(call, result, square);
  }
  return exponent < 0 ? over(call, one, result) : result;
}

/** Each thread's stands for its stack, which grows downwards by the same amount at each call. Its bytes have no value. */
const STACK: Cell<Pointer | null> = { name: "stack", initial: null, perThread: true };
const STACK_SIZE = 2 ** 23;
const FRAME_SIZE = 128;

function frameAddress(call: Call, level: number): Pointer {
  if (level >= call.depth) return NULL;
  const used = FRAME_SIZE * (call.depth - level);
  if (used > STACK_SIZE) throw unsupported(`the address of a frame more than ${STACK_SIZE / FRAME_SIZE} calls deep`);
  if (call.target.pointer.size < 4) throw unsupported(`the address of a frame on ${call.target.name}`);
  const stack = call.get(STACK) ?? call.allocate("static", STACK_SIZE);
  call.set(STACK, stack);
  return stack.plus(STACK_SIZE - used);
}

const firstArgument = (_: Call, value: Integer): Integer => value;

export const BUILTINS_H: Header = {
  name: "bits/builtins.h",
  text: "",
  functions: [
    ...countingBits("popcount", "unsigned", (_: Call, value: Integer) => countOnes(value)),
    ...countingBits("parity", "unsigned", (_: Call, value: Integer) => countOnes(value) % 2),
    ...countingBits("clz", "unsigned", (call: Call, value: Integer) => widthOf(call) - bitWidth(nonzero(call, value))),
    ...countingBits("ctz", "unsigned", (call: Call, value: Integer) => lowestOne(nonzero(call, value)) - 1),
    ...countingBits("clrsb", "signed", redundantSignBits),
    ...[16, 32, 64].map((n) =>
      define(`__UINT${n}_TYPE__ __builtin_bswap${n}(__UINT${n}_TYPE__)`, swapBytes, READS_ONLY),
    ),
    ...Object.entries({ "": "double", f: "float", l: "long double" }).map(([suffix, type]) =>
      define(`${type} __builtin_powi${suffix}(${type}, int)`, integerPower, READS_ONLY),
    ),
    ...checkingOverflow("add", (a, b) => a + b),
    ...checkingOverflow("sub", (a, b) => a - b),
    ...checkingOverflow("mul", (a, b) => a * b),
    define("long __builtin_expect(long, long)", firstArgument, READS_ONLY),
    define("long __builtin_expect_with_probability(long, long, double)", firstArgument, READS_ONLY),
    define("void __builtin_prefetch(const volatile void *, ...)", () => undefined, READS_ONLY),
    define("void *__builtin_assume_aligned(const void *, __SIZE_TYPE__, ...)", assumeAligned, READS_ONLY),
    defineBuiltin(
      "__builtin_converted_length",
      (call: Call, from: Integer, to: Integer) => requireSameLength(call, from, to, true),
      READS_ONLY,
    ),
    defineBuiltin(
      "__builtin_operand_lengths",
      (call: Call, left: Integer, right: Integer) => requireSameLength(call, left, right, false),
      READS_ONLY,
    ),
    defineBuiltin("__builtin_assign", assignRecord),
    define("void *__builtin_frame_address(unsigned)", frameAddress),
    define("void __builtin_ia32_pause(void)", () => undefined, READS_ONLY),
    define("void __builtin_unreachable(void)", unreachable),
    define("void __builtin_trap(void)", (call: Call) =>
      call.end({ kind: "abort", message: "`__builtin_trap` was called", assertion: false, signal: numberOf("SIGILL") }),
    ),
  ],
};
