/**
 * The shortcut `commuting-updates`: threads that only add to a counter, atomically or under a mutex, do not contend for it.
 *
 * It assumes that, while there are threads, an atomic object has only one kind of read-modify-write, whose results are
 * not used; or that the critical sections of a mutex take no step, and only add to counters and read what none of them
 * writes. Then every order of those updates leaves the same values, if no signed sum can overflow on the way (sums.ts).
 * The orders still differ in what happens before what. So such a step acquires nothing: what is ordered without it is
 * ordered in every one. Anything else refutes the assumption, and so does a race that an acquire might have prevented.
 * Under `c11` acquiring also limits what a load can read, so it stands back there.
 */

import type { PointerType } from "../../memory-model/types.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { SharedAccess } from "../../semantics/concurrency/races.js";
import type { Pending } from "../../semantics/concurrency/state.js";
import { samePlace, type Thread } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { BUILTIN_FORMS } from "../../semantics/library/concurrent/atomic-forms.js";
import { additionOf, isDiscarded } from "./additions.js";
import { counterOf } from "./commuting-counters.js";
import { keyOfBlock, keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";
import { Sums } from "./sums.js";

export const LOCKS = new Set(["pthread_mutex_lock", "pthread_spin_lock", "mtx_lock"]);
const UNLOCKS = new Set(["pthread_mutex_unlock", "pthread_spin_unlock", "mtx_unlock"]);

/** The widest access that is followed byte by byte. */
const WIDEST = 16;
const READS = -1;

const updates = new WeakMap<Operation, string | null>();

/** The kind of an atomic update that commutes with others of its kind. */
function updateBy(operation: Operation): string | null {
  const { term } = operation;
  const addition = additionOf(operation);
  if (addition) return `add ${addition.type.size} ${addition.type.signed}`;
  if (term?.kind !== "builtin" || !isDiscarded(operation)) return null;
  const { operator } = BUILTIN_FORMS.get(term.name) ?? {};
  const object = (term.arguments[0]?.type as PointerType | undefined)?.referenced;
  if (object?.kind !== "integer" || !operator || operator === "nand") return null;
  return `${operator === "sub" ? "add" : operator} ${object.size}`;
}

export class CommutingUpdates {
  /** Whether the present step acquires. */
  acquires = true;
  /** Once a pass is over, its paths are taken again as a witness has them. */
  isRetracing = false;
  /** The objects whose steps do not commute, and those for which contention has been overlooked in this pass. */
  private readonly disqualified = new Set<string>();
  private readonly excused = new Set<string>();
  /** By object: its kind of step. By mutex, block and byte: `READS`, or a kind of counter. */
  private readonly kinds = new Map<string, string>();
  private readonly uses = new Map<string, Map<string, Map<number, number>>>();
  readonly sums = new Sums((key) => this.disqualify(key));

  constructor(
    private readonly refinement: Refinement,
    private readonly uncontended: Assumption<string>,
  ) {}

  /** Between two passes. */
  settle(): void {
    this.isRetracing = false;
    this.excused.clear();
    this.sums.clear();
  }

  /** The running thread has come to a step, or is about to take it. */
  meets(threads: Threads, step: Pending): void {
    const { held } = threads.all[threads.current];
    const { object, name, releases } = step;
    this.sums.settle();
    for (const { lock } of held) if (!UNLOCKS.has(name) || !samePlace(object, lock)) this.disqualify(keyOfObject(lock));
    if (releases) this.disqualify(keyOfObject(releases));
    if (!object) return;
    const key = keyOfObject(object);
    if (this.disqualified.has(key)) return;
    const kind = this.kindOf(threads, step);
    if (kind === null || (this.kinds.get(key) ?? kind) !== kind) this.disqualify(key);
    else this.kinds.set(key, kind);
  }

  private kindOf({ model, machine }: Threads, { kind, name }: Pending): string | null {
    if (model === MODELS.c11) return null;
    if (kind !== "update") return LOCKS.has(name) || UNLOCKS.has(name) ? "mutex" : null;
    const { operation } = machine.frame;
    if (!updates.has(operation)) updates.set(operation, updateBy(operation));
    return updates.get(operation) as string | null;
  }

  /** Two threads contend for an object. Says whether that can be overlooked. */
  excuses(key: string): boolean {
    if (!this.disqualified.has(key)) this.excused.add(key);
    return this.isExcused(key);
  }

  isExcused(key: string): boolean {
    return this.excused.has(key) && !this.disqualified.has(key);
  }

  resumes({ machine }: Threads, { kind, object }: Pending): void {
    const key = object && keyOfObject(object);
    this.acquires = !key || this.isRetracing || !this.isExcused(key);
    if (key && kind === "update" && !this.disqualified.has(key))
      this.sums.adds(machine, key, object.block, object.offset);
  }

  /** A plain access to something that is not the thread's own. */
  accesses({ machine, all, current }: Threads, { block, start, end, verb }: SharedAccess): void {
    const { held } = all[current];
    const key = held.length > 0 ? keyOfObject(held[held.length - 1].lock) : null;
    if (key === null || this.disqualified.has(key)) return;
    const { operation } = machine.frame;
    const adds = machine.actor === null && start < block.size && additionOf(operation) !== null;
    if ((verb !== "reads" && !(adds && verb === "writes")) || end - start > WIDEST) return void this.disqualify(key);
    const byBlock = this.uses.get(key) ?? new Map<string, Map<number, number>>();
    const bytes = byBlock.get(keyOfBlock(block)) ?? new Map<number, number>();
    this.uses.set(key, byBlock.set(keyOfBlock(block), bytes));
    // Counters that overlap in part differ in what their bytes are to them.
    for (let at = start; at < end; at++) {
      const use = adds ? WIDEST * counterOf(operation) + at - start : READS;
      const known = bytes.get(at);
      if (known === undefined) bytes.set(at, use);
      else if (known !== use) this.disqualify(key);
    }
    if (verb === "writes") this.sums.adds(machine, key, block, start);
  }

  /** These threads will never give up their locks, so it matters who had them before. */
  neverEnd(threads: readonly Thread[]): void {
    for (const { held } of threads) for (const { lock } of held) this.disqualify(keyOfObject(lock));
  }

  /** Two accesses have been found unordered. If an acquire was left out, that execution is spoilt. */
  mayBeOrdered(): boolean {
    if (this.isRetracing) return false;
    for (const key of this.excused) this.disqualify(key);
    this.refinement.isSpoilt ||= this.excused.size > 0;
    return this.excused.size > 0;
  }

  private disqualify(key: string): void {
    if (this.disqualified.has(key)) return;
    this.disqualified.add(key);
    if (this.excused.has(key)) this.uncontended.refute(key);
  }
}
