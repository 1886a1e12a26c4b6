/**
 * The shortcut `deadline-clock`: where the clock only serves to make deadlines, a wait that times out adds no state.
 *
 * It assumes that every time which the program reads is only added to, copied and handed to a timed wait; only its
 * fraction of a second may be computed with and tested. Such a wait may time out whatever its deadline, so nothing can
 * tell how many seconds have passed, and the clock keeps only the fraction. That has a thousand values, so at first it
 * is assumed that the fraction is only copied too, and the clock stands still. The bytes and variables that hold a time
 * are followed, and any other use of them, or of the clock, refutes the assumptions. So does an endless loop, which may
 * be waiting for the clock. A witness says that it was made with this clock.
 */

import type { Block } from "../../memory-model/block.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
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
  private readonly fractionIsIdle: Assumption;
  /** By block: the bytes that have held a time. */
  private readonly times = new Map<string, Set<number>>();
  /** The stores that a time has flowed into. */
  private readonly carriers = new Set<Operation>();

  constructor(refinement: Refinement) {
    this.servesDeadlines = refinement.assume(true);
    this.fractionIsIdle = refinement.assume(true);
  }

  get isInUse(): boolean {
    return this.servesDeadlines.holds();
  }

  refute(): void {
    this.servesDeadlines.refute();
  }

  usesClock({ actor, frame }: Machine): void {
    if (actor === "time") this.follow(frame.operation, false, frame);
    else if (actor === null || !(READINGS.has(actor) || WAITS.has(actor) || SLEEPS.has(actor)))
      this.servesDeadlines.spoil();
  }

  /** A clock that has been read is never at 0, since only then does it count its sleeps. A replay lets the fraction run. */
  toKeep({ driver }: Machine, old: Clock, clock: Clock): Clock {
    const elapsed = driver.forks && this.fractionIsIdle.holds() ? 1 : ((clock.elapsed - 1) % MICROSECONDS_A_SECOND) + 1;
    return elapsed === old.elapsed ? old : { elapsed, slept: 0 };
  }

  accesses({ actor, frame }: Machine, block: Block, offset: number, size: number, writes: boolean): void {
    const { operation } = frame;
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
    this.follow(
      operation,
      place?.kind === "member" && ["tv_nsec", "tv_usec"].includes(place.member.name as string),
      frame,
    );
  }

  /** An operation of a frame yields a time. It may only be stored or returned or, if it is a fraction, decide a branch. */
  private follow(source: Operation, isFraction: boolean, frame: Frame, followed = new Set<Operation>()): void {
    if (followed.has(source)) return;
    followed.add(source);
    let operation = source;
    for (; !isStore(operation) && operation.parent; operation = operation.parent) {
      if (!flowsOn(operation, isFraction)) return void this.servesDeadlines.spoil();
      if (isFraction && changesFraction(operation.parent)) this.fractionIsIdle.spoil();
    }
    const { access, term, routine, instruction, form } = operation;
    if (!isStore(operation)) {
      const { kind } = routine.instructions[instruction].control;
      const { caller } = frame;
      if (kind === "return" && caller?.caller && !caller.waiting)
        this.follow(caller.operation, isFraction, caller, followed);
      else if (kind === "branch" && isFraction) this.fractionIsIdle.spoil();
      else if (!isDiscarded(operation)) this.servesDeadlines.spoil();
      return;
    }
    const isAddition =
      term?.kind !== "modify" ||
      term.modification.operator === "+" ||
      (operation === source && term.modification.operator === "-");
    if (operation.isCall || !(form === "element" || isDiscarded(operation)) || !(isFraction || isAddition))
      return void this.servesDeadlines.spoil();
    if (isFraction && changesFraction(operation)) this.fractionIsIdle.spoil();
    const initialized = term?.kind === "local" ? routine.locals.get(term.variable) : undefined;
    const slot = access?.storage.slot ?? (initialized?.origin === null ? initialized.slot : -1);
    if (slot < 0) return void this.carriers.add(operation);
    for (const other of routine.operations)
      if (other.access?.storage.slot === slot && (other.access.kind === "read" || other.term?.kind === "modify"))
        this.follow(other, isFraction, frame, followed);
  }
}

const isStore = ({ access, form }: Operation): boolean => access?.kind === "write" || form === "element";

/** Whether the parent of an operation only passes its time on. Seconds may be added to, and must keep their width. */
function flowsOn({ parent, position }: Operation, isFraction: boolean): boolean {
  const { term, form } = parent as Operation;
  if (isStore(parent as Operation)) return form === "element" || position === 1;
  if (term?.kind === "convert")
    return isFraction || term.type.kind === "void" || (term.type.kind === "integer" && term.type.size >= 4);
  return term?.kind === "binary" ? isFraction || term.operator === "+" : term?.kind === "compare" && isFraction;
}

/** Turning microseconds into nanoseconds does not count. */
function changesFraction({ term }: Operation): boolean {
  if (term?.kind === "binary")
    return term.operator !== "*" || term.right.kind !== "constant" || term.right.value !== 1000;
  return term?.kind === "modify" || term?.kind === "compare";
}
