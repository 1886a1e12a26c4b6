/** How generated code holds a value. A pointer or a 64-bit integer stays in parts for as long as it can, unallocated. */
import { Pointer, TrailingPointer } from "../../memory-model/pointer.js";
import type { Integer, Value } from "../../memory-model/values.js";
import { HIGH, halves, joinSigned, joinUnsigned, LOW, split } from "./arithmetic/integers-64.js";
import type { Source } from "./source.js";

/** Every string in an operand is an expression with no effect, whose value later operations leave alone. */
export type Operand = Whole | Moved | Halves;

export interface Whole {
  readonly kind: "whole";
  readonly text: string;
  readonly constant: { readonly value: Value } | null;
}

/** The pointer `base`, with another offset and other bounds. */
export interface Moved {
  readonly kind: "moved";
  readonly base: string;
  readonly offset: string;
  readonly low: string;
  readonly high: string;
}

/** Each half is a signed 32-bit number. */
export interface Halves {
  readonly kind: "halves";
  readonly high: string;
  readonly low: string;
  readonly signed: boolean;
}

export function whole(text: string): Whole {
  return { kind: "whole", text, constant: null };
}

export function literal(source: Source, value: Value): Whole {
  return { kind: "whole", text: source.literal(value), constant: { value } };
}

export function constantOf(operand: Operand): Value {
  return operand.kind === "whole" ? operand.constant?.value : undefined;
}

export function moved(base: Pointer, offset: number, low: number, high: number): Pointer {
  if (base.isTrailing && low === base.low && high === base.high) return TrailingPointer.at(base, offset);
  return new Pointer(base.block, offset, low, high, base.address, base.basis);
}

/** An expression that makes the value, each time that it is evaluated. */
export function spell(source: Source, operand: Operand): string {
  if (operand.kind === "whole") return operand.text;
  if (operand.kind === "moved") return source.call(moved, operand.base, operand.offset, operand.low, operand.high);
  return source.call(operand.signed ? joinSigned : joinUnsigned, operand.high, operand.low);
}

export function asWhole(source: Source, operand: Operand): Whole {
  return operand.kind === "whole" ? operand : whole(source.bind(spell(source, operand)));
}

export function asMoved(operand: Operand): Moved {
  if (operand.kind === "moved") return operand;
  const { text: base, constant } = operand as Whole;
  const part = (name: "offset" | "low" | "high"): string =>
    constant ? `(${(constant.value as Pointer)[name]})` : `${base}.${name}`;
  return { kind: "moved", base, offset: part("offset"), low: part("low"), high: part("high") };
}

export function partsOf(pointer: Operand): string[] {
  const { base, offset, low, high } = asMoved(pointer);
  return [base, offset, low, high];
}

export function asHalves(source: Source, operand: Operand, signed: boolean): Halves {
  if (operand.kind === "halves") return { ...operand, signed };
  const { text, constant } = operand as Whole;
  if (constant) {
    split(constant.value as Integer);
    return { kind: "halves", high: source.literal(halves[HIGH]), low: source.literal(halves[LOW]), signed };
  }
  source.line(`${source.call(split, text)};`);
  const [high, low] = [HIGH, LOW].map((half) => source.bind(`${source.name(halves)}[${half}]`));
  return { kind: "halves", high, low, signed };
}

/** A condition that holds when each operand is a `number`. */
export function areNumbers(...operands: readonly Whole[]): string {
  const tests = operands.map(({ text, constant }) =>
    constant ? String(typeof constant.value === "number") : `typeof ${text} === "number"`,
  );
  return tests.filter((test) => test !== "true").join(" && ") || "true";
}
