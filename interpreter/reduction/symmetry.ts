/**
 * The shortcut `symmetry`: states that differ only in which of some like threads is where are one.
 *
 * Threads are *kin* if they start in one function with one argument. The fingerprint puts kin in a canonical order. Only
 * a thread's identifier could tell it from its kin, and in a program that never asks for its own, only a join looks behind
 * one. So the join of a thread is put off until all its kin have ended, and it assumes that the joiner then joins them
 * all, gets the same result from each, and in between takes no other step and makes no access that could race. The order
 * in which they ended has then made no difference. An execution that ends or goes on for ever while a join is put off
 * refutes that too, as does a thread with kin that starts or joins another.
 */

import { itemsOf } from "../../memory-model/list.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { Pending } from "../../semantics/concurrency/state.js";
import { sameValue, type Thread } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Start } from "../../semantics/library/concurrent/lifecycle.js";
import { keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";

const SHOW_THE_THREAD = ["pthread_self", "thrd_current", "pthread_cancel"];

/** By thread: a number that it shares with its kin, or 0. */
export type Kinship = readonly number[];

export function mayBeSymmetric({ startsThreads, settings, libraryNames }: Executable): boolean {
  return startsThreads && !settings.monitored && !SHOW_THE_THREAD.some((name) => libraryNames.has(name));
}

export class Symmetry {
  /** Both are part of the state. `joiner` is the thread that has joined some of a kin and not yet all, or -1. */
  kinship: Kinship = [];
  joiner = -1;
  private readonly isAnonymous: Assumption;
  private readonly numbers = new Map<string, number>();

  constructor(refinement: Refinement) {
    this.isAnonymous = refinement.assume(true);
  }

  refute(): void {
    this.isAnonymous.refute();
  }

  /** The threads, that one among them, which are its kin and have not been joined. None if it has no kin. */
  private kinOf(thread: number, all: readonly Thread[], kinship = this.kinship): Thread[] {
    if (!this.hasKin(thread, kinship)) return [];
    return all.filter(({ state }, other) => kinship[other] === kinship[thread] && state !== "joined");
  }

  hasKin(thread: number, kinship = this.kinship): boolean {
    const own = kinship[thread];
    return own > 0 && kinship.indexOf(own) !== kinship.lastIndexOf(own);
  }

  created({ all, current, machine }: Threads, thread: number): void {
    if (!this.isAnonymous.holds()) return;
    // A thread that has done this is told from others by what it knows of identifiers.
    if (this.kinOf(current, all).length > 0) this.refute();
    const { routine, argument } = itemsOf(all[thread].frame.waiting)[0].state as Start;
    const symbol = machine.executable.functionAt(routine);
    const code = symbol?.definition && machine.executable.routineOf(symbol);
    const [parameter] = symbol?.definition?.parameters ?? [];
    const isUsed =
      !code || code.operations.some(({ access }) => access?.named === parameter) || code.locals.get(parameter)?.origin;
    const key = `${current} ${routine.block.serial} ${isUsed ? `${keyOfObject(argument)} ${argument.address}` : ""}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size + 1);
    this.kinship = Object.assign([...this.kinship], { [current]: 0, [thread]: this.numbers.get(key) });
  }

  /** Whether a move is a join that is put off. */
  defers({ all }: Threads, { kind, thread }: ThreadMove): boolean {
    const joins = kind === "step" ? all[thread].pending?.joins : undefined;
    return joins !== undefined && this.kinOf(joins, all).some(({ state }) => state === "running");
  }

  /** The indices of the moves that are not put off; null for all. */
  movesToTry(threads: Threads, moves: readonly ThreadMove[]): number[] | null {
    if (!moves.some((move) => this.defers(threads, move))) return null;
    const others = moves.flatMap((move, index) => (this.defers(threads, move) ? [] : index));
    // With nothing else sure to happen, the join may be all that stands between the others and a deadlock.
    if (others.some((index) => ["step", "flush", "timeout"].includes(moves[index].kind))) return others;
    this.refute();
    return null;
  }

  arrives({ all, current }: Threads, { joins }: Pending): void {
    if (joins === undefined) {
      if (current === this.joiner) this.refute();
    } else if (
      this.kinOf(current, all).length > 0 ||
      (all[current].held.length > 0 && this.kinOf(joins, all).length > 0)
    )
      this.refute();
    // It may still get kin, but has been told from them.
    if (joins !== undefined && this.kinship[current]) this.kinship = this.kinship.with(current, 0);
  }

  /** The running thread is about to join one. */
  joins({ all, current }: Threads, thread: number): void {
    const own = this.kinship[thread];
    if (!own) return;
    const kin = this.kinOf(thread, all);
    const isAlike = ({ state, result }: Thread): boolean =>
      state === "finished" && sameValue(result, all[thread].result);
    if (!kin.every(isAlike) || (kin.length > 0 && this.joiner >= 0 && this.joiner !== current)) this.refute();
    if (kin.length <= 1) this.kinship = this.kinship.map((number) => (number === own ? 0 : number));
    const isUnderWay = (number: number, other: number): boolean =>
      number > 0 && (other === thread || all[other].state === "joined");
    if (kin.length > 0) this.joiner = this.kinship.some(isUnderWay) ? current : -1;
  }

  /** An execution ends here, or stays for ever. */
  checkEnd({ kinship, joiner }: Pick<Symmetry, "kinship" | "joiner">, all: readonly Thread[]): void {
    const couldHaveJoined = ({ pending }: Thread): boolean =>
      pending?.joins !== undefined && this.kinOf(pending.joins, all, kinship).some(({ state }) => state === "finished");
    if (joiner >= 0 || all.some(couldHaveJoined)) this.refute();
  }
}
