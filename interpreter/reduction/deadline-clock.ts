/**
 * The shortcut `deadline-clock`: where the clock only serves to make deadlines, a wait that times out adds no state.
 *
 * It assumes that every time which the program reads is only added to, copied and handed to a timed wait; only its
 * fraction of a second may be computed with and tested. Such a wait may time out whatever its deadline, so nothing can
 * tell how many seconds have passed. The clock then keeps only the fraction, and a reading does not move it. The bytes
 * that hold a time are followed, and any other use of them, or of the clock, refutes the assumption. So does an endless
 * loop, which may be waiting for the clock. A witness says that it was made with this clock.
 */

import type { Block } from "../../memory-model/block.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import type { Clock } from "../../semantics/library/time/clock.js";
import { MICROSECONDS_A_SECOND } from "../../semantics/library/time/clock.js";
import { isDiscarded } from "./additions.js";
import { keyOfBlock } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";

const READINGS = new Set(["clock_gettime", "timespec_get", "gettimeofday", "time"]);
const SLEEPS = new Set(["sleep", "usleep", "nanosleep", "thrd_sleep"]);
const WAITS = new Set(
  `cnd_timedwait mtx_timedlock pthread_cond_timedwait pthread_mutex_timedlock pthread_rwlock_timedrdlock
  pthread_rwlock_timedwrlock sem_timedwait`.split(/\s+/),
);

export function makesDeadlines({ libraryNames }: Executable): boolean {
  return (
    [READINGS, WAITS].every((names) => [...names].some((name) => libraryNames.has(name))) && !libraryNames.has("alarm")
  );
}

export class DeadlineClock {
  private readonly servesDeadlines: Assumption;
  /** By block: the bytes that have held a time. */
  private readonly times = new Map<string, Set<number>>();
  /** The stores that a time has flowed into. */
  private readonly carriers = new Set<Operation>();

  constructor(refinement: Refinement) {
    this.servesDeadlines = refinement.assume(true);
  }

  get isInUse(): boolean {
    return this.servesDeadlines.holds();
  }

  refute(): void {
    this.servesDeadlines.refute();
  }

  usesClock({ actor, frame }: Machine): void {
    if (actor === "time") this.follow(frame.operation, false);
    else if (actor === null || !(READINGS.has(actor) || WAITS.has(actor) || SLEEPS.has(actor)))
      this.servesDeadlines.spoil();
  }

  /** A clock that has been read is never at 0, since only then does it count its sleeps. */
  toKeep({ actor }: Machine, old: Clock, clock: Clock): Clock {
    const elapsed = (READINGS.has(actor as string) ? old : clock).elapsed % MICROSECONDS_A_SECOND || 1;
    return elapsed === old.elapsed ? old : { elapsed, slept: 0 };
  }

  accesses(
    { actor, frame: { operation } }: Machine,
    block: Block,
    offset: number,
    size: number,
    writes: boolean,
  ): void {
    const key = keyOfBlock(block);
    if (writes) {
      if (actor === null ? !this.carriers.has(operation) : !READINGS.has(actor)) return;
      const bytes = this.times.get(key) ?? new Set();
      for (let at = offset; at < offset + size; at++) bytes.add(at);
      this.times.set(key, bytes);
      return;
    }
    const bytes = this.times.get(key);
    if (!bytes || ![...bytes].some((at) => offset <= at && at < offset + size)) return;
    if (actor !== null) {
      if (!WAITS.has(actor)) this.servesDeadlines.spoil();
      return;
    }
    const place = operation.access?.place;
    this.follow(operation, place?.kind === "member" && ["tv_nsec", "tv_usec"].includes(place.member.name as string));
  }

  /** An operation yields a time, which may only flow into a store to memory or, if it is a fraction, decide a branch. */
  private follow(source: Operation, isFraction: boolean): void {
    let operation = source;
    for (; operation.access?.kind !== "write" && operation.parent; operation = operation.parent) {
      const { term, access, form } = operation.parent;
      const flows =
        access?.kind === "write"
          ? form === "element" || operation.position === 1
          : term?.kind === "convert"
            ? isFraction || (term.type.kind === "integer" && term.type.size >= 4) || term.type.kind === "void"
            : (term?.kind === "binary" && (isFraction || term.operator === "+")) ||
              (term?.kind === "compare" && isFraction);
      if (!flows) return void this.servesDeadlines.spoil();
    }
    const { access, term, routine, instruction, form } = operation;
    if (access?.kind !== "write") {
      if (!isDiscarded(operation) && !(isFraction && routine.instructions[instruction].control.kind === "branch"))
        this.servesDeadlines.spoil();
      return;
    }
    const isAddition = term?.kind !== "modify" || ["+", "-"].includes(term.modification.operator);
    const isContained =
      access.storage.access !== null && (form === "element" || isDiscarded(operation)) && !operation.isCall;
    if (isContained && (isFraction || isAddition)) this.carriers.add(operation);
    else this.servesDeadlines.spoil();
  }
}
