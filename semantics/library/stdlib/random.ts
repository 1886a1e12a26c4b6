/** 7.22.2 and POSIX's generators. Each gives the sequence that glibc's does. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import type { Remark } from "../../remark.js";
import { referencedByParameter, requireNonNull } from "../arguments.js";
import { POSIX } from "../features.js";
import { SEED_48 } from "../hidden-state.js";
import { type Call, type Cell, define, type LibraryFunction } from "../interface.js";
import type { Moment } from "../threading.js";
import { noteSeed } from "../time/seeding.js";

/** The last 31 terms of r[i] = r[i - 31] + r[i - 3] modulo 2^32, oldest first. */
type Terms = readonly number[];

/** Null until it is seeded or used. */
const ADDITIVE: Cell<Terms | null> = { name: "rand", initial: null };
const LAST_CALL: Cell<Remark<Moment> | null> = { name: "last call of rand", initial: null };
const CONGRUENTIAL: Cell<number> = { name: "drand48", initial: 0 };

/** How far from the time a seed may be. Every state of `rand_r` is looked at as a seed, so chance must rarely bring it as near. */
const SLACK = 2 ** 16;
const SLACK_OF_STATE = 4;

export function nextTerms(terms: Terms): Terms {
  const next = terms.slice(1);
  next.push((terms[0] + terms[28]) | 0);
  return next;
}

/** Park and Miller's generator gives the first terms; the next 310 are dropped. */
export function seededTerms(seed: number): Terms {
  const first = [seed | 0 || 1];
  while (first.length < 31) {
    const term = (16807 * first[first.length - 1]) % 0x7fffffff;
    first.push(term < 0 ? term + 0x7fffffff : term);
  }
  let terms: Terms = [...first.slice(3), ...first.slice(0, 3)];
  for (let dropped = 0; dropped < 310; dropped++) terms = nextTerms(terms);
  return terms;
}

function useGenerator(call: Call): void {
  if (!call.followsLastCall(LAST_CALL))
    call.warn(
      `nothing orders this call of \`${call.name}\` with another thread's use of the same generator; glibc locks it, but C allows a data race (7.22.2.1p3), so hold a mutex or use \`rand_r\``,
    );
}

function random(call: Call): number {
  useGenerator(call);
  const terms = nextTerms(call.get(ADDITIVE) ?? seededTerms(1));
  call.set(ADDITIVE, terms);
  return terms[30] >>> 1;
}

function seed(call: Call, value: number): undefined {
  useGenerator(call);
  noteSeed(call, value, SLACK);
  call.set(ADDITIVE, seededTerms(value));
}

/** From 0 to `RAND_MAX`. */
function withinInt(call: Call, value: number): number {
  return call.types.int.width < 32 ? value & 0x7fff : value;
}

/** Three steps of a linear congruential generator give 11, 10 and 10 bits. */
function randomReentrant(call: Call, state: Pointer): number {
  requireNonNull(call, state, "seed");
  const type = referencedByParameter(call, 0) as IntegerType;
  let term = call.load(type, state) as number;
  noteSeed(call, term, SLACK_OF_STATE);
  let result = 0;
  for (const bits of [11, 10, 10]) {
    term = (Math.imul(term, 1103515245) + 12345) >>> 0;
    result = (result << bits) | ((term >>> 16) & ((1 << bits) - 1));
  }
  call.store(type, state, term % 2 ** type.width);
  return withinInt(call, result);
}

/** POSIX fixes the constants of this 48-bit generator. */
function next48(call: Call): number {
  call.touches(SEED_48, "writes");
  const term = Number(BigInt.asUintN(48, BigInt(call.get(CONGRUENTIAL)) * 0x5deece66dn + 0xbn));
  call.set(CONGRUENTIAL, term);
  return term;
}

function drand48(call: Call): number {
  const term = next48(call);
  // A narrow `double` keeps the leading bits, so that the result stays below 1.
  return call.types.double.format === "binary32" ? Math.floor(term / 2 ** 24) / 2 ** 24 : term / 2 ** 48;
}

function srand48(call: Call, value: Integer): undefined {
  call.touches(SEED_48, "writes");
  const seed = Number(BigInt.asUintN(32, BigInt(value)));
  noteSeed(call, seed, SLACK);
  call.set(CONGRUENTIAL, seed * 0x10000 + 0x330e);
}

export const RANDOM_FUNCTIONS: readonly LibraryFunction[] = [
  define("int rand(void)", (call: Call) => withinInt(call, random(call))),
  define("void srand(unsigned)", seed),
  define("int rand_r(unsigned *)", randomReentrant, POSIX),
  define("long random(void)", random, POSIX),
  define("void srandom(unsigned)", seed, POSIX),
  define("double drand48(void)", drand48, POSIX),
  define("long lrand48(void)", (call: Call) => Math.floor(next48(call) / 2 ** 17), POSIX),
  define("long mrand48(void)", (call: Call) => Math.floor(next48(call) / 2 ** 16) | 0, POSIX),
  define("void srand48(long)", srand48, POSIX),
];
