/**
 * The life of a mutex, a condition variable or any other such object. Each is a few words, of which the first is a mark
 * that says whether it may be used. A word that threads wait on is nonzero only while they must wait, so destroying
 * an object lets them go on and find that out.
 */
import type { Note } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { requireNonNull } from "../arguments.js";
import type { Call } from "../interface.js";
import { isPosix, type MisuseId, misuse } from "./conventions.js";

export interface Primitive {
  readonly noun: string;
  readonly misuse: MisuseId;
  /** POSIX's static initializer, for those that have one. */
  readonly initializer?: string;
}

const WORDS = 4;
const MARK = 0;

/** The marks. Any other is the `placeOf` the object, left there by its initialization function. */
const ZEROED = 0;
const STATICALLY_INITIALIZED = 1;
const DESTROYED = 2;

export const objectType = (name: string): string => `typedef struct { int __words[${WORDS}]; } ${name};`;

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

export function describe(call: Call, { noun }: Primitive, object: Pointer): string {
  return `the ${noun} in ${call.describe(object.narrowed(0, WORDS * call.types.int.size))}`;
}

/** Where each holder of a lock took it. */
export function holdersOf(call: Call, lock: Pointer): Note[] {
  return call.threads
    .holders(lock)
    .map(({ thread, location }) => ({ message: `thread ${thread} locks it here`, location }));
}

export function isHeldBySelf({ threads }: Call, lock: Pointer): boolean {
  return threads.holders(lock).some(({ thread }) => thread === threads.self);
}

/** `problem` goes on from the object's name, as in "is locked". */
export function misused(call: Call, primitive: Primitive, object: Pointer, problem: string, clause?: string): unknown {
  const sentence = `${describe(call, primitive, object)} ${problem}`;
  return misuse(call, primitive.misuse, sentence, clause, holdersOf(call, object));
}

/** For a `step`: an object that is not usable must be reported, and not waited for. */
export function looksUsable({ threads }: Call, object: Pointer): boolean {
  const mark = threads.peek(object, MARK);
  return mark === ZEROED || mark === STATICALLY_INITIALIZED || mark === placeOf(object);
}

export function requireUsable(call: Call, primitive: Primitive, object: Pointer): void {
  requireNonNull(call, object, `the ${primitive.noun}`);
  const mark = call.threads.word(object, MARK);
  if (mark === STATICALLY_INITIALIZED || mark === placeOf(object)) return;
  if (mark === ZEROED && primitive.initializer && isPosix(call)) {
    const name = describe(call, primitive, object);
    call.warn(`${name} is only filled with zeros, which glibc takes for \`${primitive.initializer}\``);
    return;
  }
  if (mark === undefined || mark === ZEROED) throw misused(call, primitive, object, "is not initialized");
  throw misused(call, primitive, object, mark === DESTROYED ? "was destroyed" : "is a copy, or was overwritten");
}

/** A word of an object that `requireUsable` has accepted. */
export function wordOf(call: Call, primitive: Primitive, object: Pointer, index: number): number {
  const word = call.threads.word(object, index);
  if (word === undefined) throw misused(call, primitive, object, "was overwritten");
  return word;
}

/** Adds to a word, and yields the sum. */
export function addToWord(call: Call, primitive: Primitive, object: Pointer, index: number, amount: number): number {
  const sum = wordOf(call, primitive, object, index) + amount;
  call.threads.setWord(object, index, sum);
  return sum;
}

function requireIdle(call: Call, primitive: Primitive, object: Pointer, clause?: string): void {
  if (call.threads.holders(object).length > 0) throw misused(call, primitive, object, "is locked", clause);
  const [sleeper] = call.threads.sleepers(object);
  if (sleeper !== undefined) throw misused(call, primitive, object, `is being waited on by thread ${sleeper}`, clause);
}

/** `words` follow the mark. This is a plain store, so it races with any use that it does not happen before. */
export function initialize(call: Call, primitive: Primitive, object: Pointer, ...words: number[]): 0 {
  requireNonNull(call, object, `the ${primitive.noun}`);
  requireIdle(call, primitive, object);
  call.fill(object, WORDS * call.types.int.size, 0);
  for (const [index, word] of [placeOf(object), ...words].entries()) call.threads.setWord(object, index, word);
  return 0;
}

export function destroy(call: Call, primitive: Primitive, object: Pointer, clause?: string): 0 {
  requireUsable(call, primitive, object);
  requireIdle(call, primitive, object, clause);
  for (let index = 0; index < WORDS; index++) call.threads.setWord(object, index, index === MARK ? DESTROYED : 0);
  return 0;
}
