/**
 * The life of a mutex, a condition variable or any other such object. Each is a few words, of which the first is a mark
 * that says whether it may be used. A word that threads wait on is nonzero only while they must wait, so destroying
 * an object lets them go on and find that out.
 */

import type { Pointer } from "../../../memory-model/pointer.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import { PRIMITIVES, type PrimitiveFault, type PrimitiveKind } from "../../catalogue/threads.js";
import { requireNonNull } from "../arguments.js";
import type { Call } from "../interface.js";
import { citing, isPosix } from "./conventions.js";

export interface Primitive {
  readonly kind: PrimitiveKind;
  readonly misuse: `invalid-${Exclude<PrimitiveKind, "spinlock">}-use`;
  /** POSIX's static initializer, for those that have one. */
  readonly initializer?: string;
}

const WORDS = 4;
const MARK = 0;

/** The marks. Any other is the `placeOf` the object, left there by its initialization function. */
const ZEROED = 0;
const STATICALLY_INITIALIZED = 1;
const DESTROYED = 2;

/** glibc's sizes with narrow and with 64-bit pointers, in words. Those past the first `WORDS` are not used. */
const SIZES: Readonly<Record<PrimitiveKind, readonly [narrow: number, wide: number]>> = {
  mutex: [6, 10],
  condition: [12, 12],
  rwlock: [8, 14],
  barrier: [5, 8],
  semaphore: [4, 8],
  spinlock: [WORDS, WORDS],
};

export function objectType(name: string, kind: PrimitiveKind): string {
  const [narrow, wide] = SIZES[kind];
  const alignment = kind === "spinlock" ? "" : " __attribute__((__aligned__(__alignof__(long))))";
  return `typedef struct { int __words[__SIZEOF_POINTER__ == 8 ? ${wide} : ${narrow}]${alignment}; } ${name};`;
}

function sizeOf(call: Call, kind: PrimitiveKind): number {
  return SIZES[kind][call.target.pointer.size === 8 ? 1 : 0] * call.types.int.size;
}

/** The text of a static initializer that gives these values to the words after the mark. */
export const staticInitializer = (...words: number[]): string => `{ { ${[STATICALLY_INITIALIZED, ...words]} } }`;

/**
 * A number that fits any `int` and that nearly always differs between two objects. It comes from where the object was
 * declared or allocated, and not from its address, which would tell apart states that are otherwise the same.
 */
export function placeOf({ block: { origin }, offset }: Pointer): number {
  let hash = Math.imul(origin.location?.line ?? 0, 8191) + (origin.location?.column ?? 0);
  for (let i = 0; i < origin.name.length; i++) hash = Math.imul(hash, 31) + origin.name.charCodeAt(i);
  return DESTROYED + 1 + (((hash >>> 0) + offset) % 32749);
}

function describe(call: Call, kind: PrimitiveKind, object: Pointer): string {
  return call.describe(object.narrowed(0, sizeOf(call, kind)));
}

export function isHeldBySelf({ threads }: Call, lock: Pointer): boolean {
  return threads.holders(lock).some(({ thread }) => thread === threads.self);
}

export function misused(
  call: Call,
  { kind, misuse }: Primitive,
  object: Pointer,
  fault: PrimitiveFault,
  clause?: string,
): UndefinedBehaviour {
  const holders = call.threads.holders(object);
  const facts = { function: call.name, primitive: kind, object: describe(call, kind, object), fault, holders };
  return undefinedBehaviour(misuse, facts, citing(call, clause));
}

/** For a `step`: an object that is not usable must be reported, and not waited for. */
export function looksUsable({ threads }: Call, object: Pointer): boolean {
  const mark = threads.peek(object, MARK);
  return mark === ZEROED || mark === STATICALLY_INITIALIZED || mark === placeOf(object);
}

export function requireUsable(call: Call, primitive: Primitive, object: Pointer): void {
  requireNonNull(call, object, { primitive: primitive.kind });
  const mark = call.threads.word(object, MARK);
  if (mark === STATICALLY_INITIALIZED || mark === placeOf(object)) return;
  if (mark === ZEROED && primitive.initializer && isPosix(call)) {
    const name = `the ${PRIMITIVES[primitive.kind]} in ${describe(call, primitive.kind, object)}`;
    call.warn(`${name} is only filled with zeros, which glibc takes for \`${primitive.initializer}\``);
    return;
  }
  if (mark === undefined || mark === ZEROED) throw misused(call, primitive, object, "uninitialized");
  throw misused(call, primitive, object, mark === DESTROYED ? "destroyed" : "copied");
}

/** A word of an object that `requireUsable` has accepted. */
export function wordOf(call: Call, primitive: Primitive, object: Pointer, index: number): number {
  const word = call.threads.word(object, index);
  if (word === undefined) throw misused(call, primitive, object, "overwritten");
  return word;
}

/** Adds to a word, and yields the sum. */
export function addToWord(call: Call, primitive: Primitive, object: Pointer, index: number, amount: number): number {
  const sum = wordOf(call, primitive, object, index) + amount;
  call.threads.setWord(object, index, sum);
  return sum;
}

function requireIdle(call: Call, primitive: Primitive, object: Pointer, clause?: string): void {
  if (call.threads.holders(object).length > 0) throw misused(call, primitive, object, "locked", clause);
  const [sleeper] = call.threads.sleepers(object);
  if (sleeper !== undefined) throw misused(call, primitive, object, { sleeper, withOtherMutex: false }, clause);
}

/** `words` follow the mark. This is a plain store, so it races with any use that it does not happen before. */
export function initialize(call: Call, primitive: Primitive, object: Pointer, ...words: number[]): 0 {
  requireNonNull(call, object, { primitive: primitive.kind });
  requireIdle(call, primitive, object);
  call.fill(object, sizeOf(call, primitive.kind), 0);
  for (const [index, word] of [placeOf(object), ...words].entries()) call.threads.setWord(object, index, word);
  return 0;
}

export function destroy(call: Call, primitive: Primitive, object: Pointer, clause?: string): 0 {
  requireUsable(call, primitive, object);
  requireIdle(call, primitive, object, clause);
  for (let index = 0; index < WORDS; index++) call.threads.setWord(object, index, index === MARK ? DESTROYED : 0);
  return 0;
}
