/**
 * The shortcut `effect-analysis`: operations that cannot conflict are not tracked, which is why
 * `fib(n - 1) + fib(n - 2)` costs nothing.
 *
 * It assumes nothing of an execution. Two accesses conflict only if they may reach one object and one writes; a call
 * may do what its summary says. Named objects are told apart by their names, a variable whose address is never taken
 * is reached in no other way, and anything else may be anything. An operation that conflicts with none that it is not
 * sequenced with can break no rule of 6.5p2, and gives the same result wherever it runs.
 */

import { mayAlias, shapeOf } from "../../memory-model/shape.js";
import { isCharacter } from "../../memory-model/types.js";
import { placesBehind } from "../../semantics/core/lvalues.js";
import type { TermOf } from "../../semantics/dynamic/code/lowering.js";
import type { AccessEffect, CallEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import { operationsOf } from "../../semantics/dynamic/code/operation.js";
import type { Summaries, Summary } from "../../semantics/dynamic/code/summaries.js";
import { CONVERSIONS } from "../../semantics/dynamic/expressions/conversions.js";
import { assignsFrom, relation } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Access } from "../../semantics/dynamic/objects/access.js";
import { BASING } from "../../semantics/dynamic/objects/restrict.js";
import { RESTRICTED_ACCESS } from "../../semantics/dynamic/objects/restricted-lvalues.js";

/** Beyond this many pairs, comparing them costs more than tracking them all. */
const MOST_PAIRS = 40_000;

export class EffectAnalysis {
  constructor(private readonly summaries: Summaries) {}

  /** Those operations of one full expression that may conflict with another. */
  conflicting(operations: readonly Operation[]): Set<Operation> {
    const found = new Set<Operation>();
    // Sequence points at the top cut the expression into parts that cannot conflict with each other.
    const parts = operations.slice(-1);
    for (let part = parts.pop(); part; part = parts.pop()) {
      const { form, effect, operands } = part;
      if (form === "sequence" || form === "conditional" || (!effect && operands.length < 2)) parts.push(...operands);
      else this.addConflicting(part, found);
    }
    return found;
  }

  private addConflicting(part: Operation, found: Set<Operation>): void {
    const effectful = operationsOf(part).filter((operation) => operation.effect);
    const writers = effectful.filter((operation) => operation.effect?.kind !== "read");
    if (writers.every((writer) => writer === part || (writer.isCall && !this.mayWrite(writer)))) return;
    if (writers.length * effectful.length > MOST_PAIRS && writers.length > 8) {
      for (const operation of effectful) found.add(operation);
      return;
    }
    for (const writer of writers) {
      // The last step of all can only be unsequenced with the side effects of its operands.
      for (const other of writer === part ? writers : effectful) {
        if (other === writer || (found.has(writer) && found.has(other))) continue;
        if (relation(writer, other) !== "sequenced" && this.mayConflict(writer, other)) found.add(writer).add(other);
      }
    }
  }

  mayWrite(call: Operation): boolean {
    return this.summaries.mayWrite((call.effect as CallEffect).callee);
  }

  mayLoop(call: Operation): boolean {
    return this.summaries.of((call.effect as CallEffect).callee).loops;
  }

  mayFree(call: Operation): boolean {
    return this.summaries.of((call.effect as CallEffect).callee).frees;
  }

  private mayConflict(one: Operation, other: Operation): boolean {
    const [first, second] = [one.effect, other.effect] as (AccessEffect | CallEffect)[];
    if (first.kind === "call" && second.kind === "call") {
      const [a, b] = [this.summaries.of(first.callee), this.summaries.of(second.callee)];
      return disturbs(a, b) || disturbs(b, a);
    }
    if (first.kind === "call") return this.mayConflict(other, one);
    if (second.kind !== "call") return mayMeet(one, first, second);
    const call = this.summaries.of(second.callee);
    if (first.readsPointer && call.frees) return true;
    if (isHidden(one, first)) return false;
    const reaches = (anything: boolean, objects: ReadonlySet<unknown>): boolean =>
      anything || (first.named ? objects.has(first.named) : objects.size > 0);
    return (
      reaches(call.writesAnything, call.writes) || (first.kind === "write" && reaches(call.readsAnything, call.reads))
    );
  }
}

/** Whether an access of the routine of `operation` is to a variable that can be reached only by its name. */
function isHidden({ routine }: Operation, { named }: AccessEffect): boolean {
  return named !== null && "slot" in named && !routine.locals.get(named)?.escapes;
}

function mayMeet(operation: Operation, first: AccessEffect, second: AccessEffect): boolean {
  if (first.named && second.named) return first.named === second.named;
  return !isHidden(operation, first) && !isHidden(operation, second);
}

/**
 * The assignments of a full expression that may break 6.5.16.1p3, and the reads that they assign from. Two objects of
 * one type cannot overlap in part if each starts at a multiple of its size, unless `mayBeMisaligned`.
 */
export function overlapping(operations: readonly Operation[], mayBeMisaligned: boolean): Operation[] {
  const isTiled = ({ alignment, offset, size, bitField }: Access): boolean =>
    !bitField && (size === 1 || (!mayBeMisaligned && alignment % size === 0 && offset % size === 0));
  return operations.flatMap((write) => {
    const to = write.term?.kind === "assign" ? write.access?.storage.access : null;
    if (!to || placesBehind((write.term as TermOf<"assign">).value).length === 0) return [];
    const reads = operationsOf(write.operands[1]).filter((read) => {
      const from = read.access?.storage.access;
      if (
        !from ||
        !assignsFrom(write, read) ||
        !mayMeet(write, write.access as AccessEffect, read.access as AccessEffect)
      )
        return false;
      return !(isTiled(from) && isTiled(to) && mayAlias(shapeOf(from.type), shapeOf(to.type)));
    });
    return reads.length > 0 ? [write, ...reads] : [];
  });
}

/** Whether an operation may be the one from which the accesses to a block are recorded for a restricted pointer. */
export function mayBeginPromise({ rule }: Operation): boolean {
  return rule === BASING || rule === RESTRICTED_ACCESS;
}

/** Whether an operation may round, or raise a floating-point exception. */
export function mayComputeFloating(operation: Operation): boolean {
  const isFloating = ({ term }: Operation): boolean => term?.type.kind === "floating" || term?.type.kind === "complex";
  return operation.isCall || [operation, ...operation.operands].some(isFloating);
}

/** Whether an operation may give a block its address: by a cast, or by taking the bytes of a pointer as a number. */
export function mayExpose({ isCall, rule, term, access, operands }: Operation): boolean {
  if (isCall || access?.storage.access) return true;
  if (rule === CONVERSIONS.pointer) return term?.type.kind === "integer";
  return operands.some((operand) => operand.term && isCharacter(operand.term.type));
}

/** Whether `writer` may write something that `other` uses. */
function disturbs(writer: Summary, other: Summary): boolean {
  const usesAnything = other.readsAnything || other.writesAnything;
  if (writer.writesAnything) return usesAnything || other.reads.size + other.writes.size > 0;
  if (usesAnything) return writer.writes.size > 0;
  for (const object of writer.writes) if (other.reads.has(object) || other.writes.has(object)) return true;
  return false;
}
