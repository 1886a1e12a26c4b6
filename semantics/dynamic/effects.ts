/**
 * What can be told before execution about which operations may conflict. Those that cannot are never watched, which
 * is why `fib(n - 1) + fib(n - 2)` costs nothing.
 */

import { routeOf } from "../core/lvalues.js";
import type { FunctionSymbol, StaticObject } from "../core/program.js";
import type { Expression, Place, Statement } from "../core/terms.js";
import { fullExpressions, visitTerms } from "../core/traverse.js";
import { observesFloatingEnvironment } from "../library/fenv.js";
import { libraryFunction } from "../library/index.js";
import { type AccessEffect, type CallEffect, type Operation, operationsOf } from "./code/operation.js";
import { relation } from "./expressions/sequencing.js";

/** All that a call may do outside its own frame. "Anything" is what a pointer or the library can reach. */
interface Summary {
  readonly reads: Set<StaticObject>;
  readonly writes: Set<StaticObject>;
  readsAnything: boolean;
  writesAnything: boolean;
  frees: boolean;
  /** Whether it has a loop or a jump, and so might never return. */
  loops: boolean;
}

function summary(readsAnything: boolean, doesAnything: boolean): Summary {
  return {
    reads: new Set(),
    writes: new Set(),
    readsAnything,
    writesAnything: doesAnything,
    frees: doesAnything,
    loops: doesAnything,
  };
}

const READS_ONLY = summary(true, false);
const UNKNOWN = summary(true, true);

/** Beyond this many pairs, comparing them costs more than watching them all. */
const MOST_PAIRS = 40_000;

export function directCallee(callee: Expression): FunctionSymbol | null {
  return callee.kind === "address" && callee.place.kind === "function" ? callee.place.symbol : null;
}

export class Effects {
  private readonly own = new Map<FunctionSymbol, { summary: Summary; callees: Set<CallEffect["callee"]> }>();
  private readonly total = new Map<CallEffect["callee"], Summary>();
  private readonly observers = new Map<CallEffect["callee"], boolean>();

  /** `isStep` says whether an access to a place is a step between which threads can switch. */
  constructor(private readonly isStep: (place: Place) => boolean) {}

  /** Decides which of the operations of one full expression are watched. */
  watch(operations: readonly Operation[]): void {
    for (const call of operations) if (call.isCall && this.mayObserveFloating(call)) call.watched = true;
    // Sequence points at the top cut the expression into parts that cannot conflict with each other.
    const parts = operations.slice(-1);
    for (let part = parts.pop(); part; part = parts.pop()) {
      const { form, effect, operands } = part;
      if (form === "sequence" || form === "conditional" || (!effect && operands.length < 2)) parts.push(...operands);
      else this.watchWithin(part);
    }
  }

  private watchWithin(part: Operation): void {
    const effectful = operationsOf(part).filter((operation) => operation.effect);
    const writers = effectful.filter((operation) => operation.effect?.kind !== "read");
    if (writers.every((writer) => writer === part || (writer.isCall && !this.mayWrite(writer)))) return;
    if (writers.length * effectful.length > MOST_PAIRS && writers.length > 8) {
      for (const operation of effectful) operation.watched = true;
      return;
    }
    for (const writer of writers) {
      // The last step of all can only be unsequenced with the side effects of its operands.
      for (const other of writer === part ? writers : effectful) {
        if (other === writer || (writer.watched && other.watched)) continue;
        if (relation(writer, other) !== "sequenced" && this.mayConflict(writer, other)) {
          writer.watched = true;
          other.watched = true;
        }
      }
    }
  }

  mayWrite(call: Operation): boolean {
    return this.calleeMayWrite((call.effect as CallEffect).callee);
  }

  calleeMayWrite(callee: CallEffect["callee"]): boolean {
    const { writes, writesAnything } = this.summaryOf(callee);
    return writesAnything || writes.size > 0;
  }

  mayLoop(call: Operation): boolean {
    return this.summaryOf((call.effect as CallEffect).callee).loops;
  }

  /** Whether a call leads, through calls by name, to a function of <fenv.h>. */
  mayObserveFloating(call: Operation): boolean {
    const { callee } = call.effect as CallEffect;
    const reached = new Set([callee]);
    for (const next of reached) {
      const known = this.observers.get(next);
      if (known === false || next === null) continue;
      const isDefined = typeof next !== "string" && next.definition;
      if (known || (!isDefined && observesFloatingEnvironment(typeof next === "string" ? next : next.name))) {
        this.observers.set(callee, true);
        return true;
      }
      if (isDefined) for (const inner of this.ownEffects(next).callees) reached.add(inner);
    }
    for (const next of reached) this.observers.set(next, false);
    return false;
  }

  private mayConflict(one: Operation, other: Operation): boolean {
    const [first, second] = [one.effect, other.effect] as (AccessEffect | CallEffect)[];
    if (first.kind === "call" && second.kind === "call") {
      const [a, b] = [this.summaryOf(first.callee), this.summaryOf(second.callee)];
      return disturbs(a, b) || disturbs(b, a);
    }
    if (first.kind === "call") return this.mayConflict(other, one);
    const hidden = (effect: AccessEffect): boolean =>
      effect.named !== null && "slot" in effect.named && !one.routine.locals.get(effect.named)?.escapes;
    if (second.kind !== "call") {
      if (first.named && second.named) return first.named === second.named;
      return !hidden(first) && !hidden(second);
    }
    const call = this.summaryOf(second.callee);
    if (first.readsPointer && call.frees) return true;
    if (hidden(first)) return false;
    const reaches = (anything: boolean, objects: ReadonlySet<unknown>): boolean =>
      anything || (first.named ? objects.has(first.named) : objects.size > 0);
    return (
      reaches(call.writesAnything, call.writes) || (first.kind === "write" && reaches(call.readsAnything, call.reads))
    );
  }

  private summaryOf(callee: CallEffect["callee"]): Summary {
    let total = this.total.get(callee);
    if (total) return total;
    total = summary(false, false);
    const reached = new Set([callee]);
    for (const next of reached) {
      const own = next && typeof next !== "string" && next.definition ? this.ownEffects(next) : null;
      const added = this.total.get(next) ?? own?.summary ?? outsideSummary(next);
      if (added.frees) {
        total = UNKNOWN;
        break;
      }
      for (const object of added.reads) total.reads.add(object);
      for (const object of added.writes) total.writes.add(object);
      total.readsAnything ||= added.readsAnything;
      total.writesAnything ||= added.writesAnything;
      total.loops ||= added.loops;
      if (!this.total.has(next)) for (const inner of own?.callees ?? []) reached.add(inner);
    }
    this.total.set(callee, total);
    return total;
  }

  /** What a function's own statements do, and whom they call. */
  private ownEffects(symbol: FunctionSymbol): { summary: Summary; callees: Set<CallEffect["callee"]> } {
    const known = this.own.get(symbol);
    if (known) return known;
    const own = { summary: summary(false, false), callees: new Set<CallEffect["callee"]>() };
    const access = (place: Place, writes: boolean): void => {
      const { named } = routeOf(place);
      if (this.isStep(place)) own.callees.add(null);
      else if (!named) own.summary[writes ? "writesAnything" : "readsAnything"] = true;
      else if (!("slot" in named)) own.summary[writes ? "writes" : "reads"].add(named);
    };
    const body = symbol.definition ? [symbol.definition.body] : [];
    own.summary.loops = hasLoop(body);
    visitTerms(fullExpressions(body), (term) => {
      if (term.kind === "load") access(term.place, false);
      else if (term.kind === "assign" || term.kind === "modify") access(term.place, true);
      else if (term.kind === "call") own.callees.add(directCallee(term.callee));
      else if (term.kind === "builtin") own.callees.add(term.name);
      else if (term.kind === "statements") own.summary.loops ||= hasLoop(term.body);
      // Using a pointer depends on its target being alive.
      if ((term.kind === "load" || term.kind === "modify") && term.type.kind === "pointer")
        own.summary.readsAnything = true;
    });
    this.own.set(symbol, own);
    return own;
  }
}

function hasLoop(body: readonly Statement[]): boolean {
  const pending = [...body];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    if (statement.kind === "loop" || statement.kind === "goto" || statement.kind === "computed-goto") return true;
    if (statement.kind === "block") for (const inner of statement.body) pending.push(inner);
    else if (statement.kind === "switch") pending.push(statement.body);
    else if (statement.kind === "if")
      pending.push(statement.whenTrue, ...(statement.whenFalse ? [statement.whenFalse] : []));
  }
  return false;
}

/** Whether an operation may round, or raise a floating-point exception. */
export function mayComputeFloating(operation: Operation): boolean {
  const isFloating = ({ term }: Operation): boolean => term?.type.kind === "floating" || term?.type.kind === "complex";
  return operation.isCall || [operation, ...operation.operands].some(isFloating);
}

function outsideSummary(callee: CallEffect["callee"]): Summary {
  const name = typeof callee === "string" ? callee : callee?.name;
  return name && libraryFunction(name)?.traits.readsOnly ? READS_ONLY : UNKNOWN;
}

/** Whether `writer` may write something that `other` uses. */
function disturbs(writer: Summary, other: Summary): boolean {
  const usesAnything = other.readsAnything || other.writesAnything;
  if (writer.writesAnything) return usesAnything || other.reads.size + other.writes.size > 0;
  if (usesAnything) return writer.writes.size > 0;
  for (const object of writer.writes) if (other.reads.has(object) || other.writes.has(object)) return true;
  return false;
}
