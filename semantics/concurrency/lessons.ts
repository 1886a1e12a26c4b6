/**
 * What a search has learnt about how its threads interact; the counterpart of dynamic/contests.ts.
 *
 * The search begins by assuming that threads share nothing: each step runs as soon as it can, and bookkeeping that
 * would keep states apart is left out. Every execution checks those assumptions. One that fails is learnt, under a key
 * that holds for all executions, and the search starts again, so a pass that learns nothing has lost nothing.
 *
 * | Fact | Says |
 * |---|---|
 * | `contended`, of an object | two threads use it in no fixed order, so its steps are tried in every order |
 * | `probed`, of an object | and some step on it does not wait, so its releases are too |
 * | `call`, of a function | that library function ends the program, uses state that another may change, or changes what a property reads |
 * | `cell`, of a cell | a library cell is set while there are threads |
 * | `observed`, of a block | a temporal property reads it |
 * | `mixed`, of an object | it also has plain accesses, so its atomic ones are recorded for races |
 * | `shared`, of a block | threads use it in an order that neither creation, joining nor a lock fixes, so clocks must follow it |
 * | `traced`, of a block | an access under a lock is followed by one without it, so it matters which thread made the first |
 * | `escaped`, of a block | it is automatic but another thread uses it, so its accesses are recorded |
 * | `rewritten`, of a block | it is allocated, and written or freed after a release, so its reads are recorded |
 * | `continued`, of an object | it has relaxed stores, which may continue a release sequence |
 * | `cowritten`, of an object | several threads store to it, so a store that a buffer repeats can be told from the first |
 * | `revisited`, of an object | not all its operations are sure to read the latest store, so older ones are kept |
 * | `fences` | there are fences |
 * | `everything` | no step may be taken without trying the others |
 */
import type { Origin } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";

/** The keys are kept so that each is hashed once. */
const keys = new WeakMap<Origin, { readonly whole: string; readonly byOffset: Map<number, string> }>();

function keysOf(origin: Origin): NonNullable<ReturnType<typeof keys.get>> {
  let known = keys.get(origin);
  if (!known) {
    const { name, location } = origin;
    known = { whole: `${name} ${location?.file}:${location?.line}:${location?.column}`, byOffset: new Map() };
    keys.set(origin, known);
  }
  return known;
}

/** What a block is known by: all blocks that are declared or allocated at one place share it. */
export function keyOfOrigin(origin: Origin): string {
  return keysOf(origin).whole;
}

export function keyOf({ block, offset }: Pointer): string {
  const { whole, byOffset } = keysOf(block.origin);
  let key = byOffset.get(offset);
  if (key === undefined) {
    key = `${whole} ${offset}`;
    byOffset.set(offset, key);
  }
  return key;
}

export type Fact =
  | "contended"
  | "probed"
  | "call"
  | "cell"
  | "observed"
  | "mixed"
  | "shared"
  | "traced"
  | "escaped"
  | "rewritten"
  | "continued"
  | "cowritten"
  | "revisited"
  | "fences"
  | "everything";

export class Lessons {
  private readonly settled = new Map<Fact, Set<string>>();
  private readonly learnt = new Map<Fact, Set<string>>();
  private readonly writers = new Map<string, number>();
  /** Whether the present execution lacks bookkeeping that it turned out to need, so that its result means nothing. */
  isSpoilt = false;
  /** Whether some atomic operation among threads was weaker than `seq_cst`. */
  sawWeakOrder = false;

  /** Unless it `reduces`, everything is taken as known from the start. */
  constructor(readonly reduces: boolean) {}

  knows(fact: Fact, key = ""): boolean {
    if (!this.reduces) return true;
    return this.settled.get(fact)?.has(key) === true;
  }

  learn(fact: Fact, key = ""): void {
    if (!this.knows(fact, key)) this.learnt.set(fact, (this.learnt.get(fact) ?? new Set<string>()).add(key));
  }

  /** As `learn`, for bookkeeping. */
  require(fact: Fact, key = ""): void {
    this.isSpoilt ||= !this.knows(fact, key);
    this.learn(fact, key);
  }

  noteWriter(key: string, thread: number): void {
    if ((this.writers.get(key) ?? thread) !== thread) this.require("cowritten", key);
    this.writers.set(key, thread);
  }

  get hasLearnt(): boolean {
    return this.learnt.size > 0;
  }

  settle(): void {
    for (const [fact, keys] of this.learnt)
      this.settled.set(fact, new Set([...(this.settled.get(fact) ?? []), ...keys]));
    this.learnt.clear();
    this.isSpoilt = false;
  }
}
