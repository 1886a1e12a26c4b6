/** 6.2.4: the lifetimes of automatic and temporary objects. */

import { Pointer } from "../../../memory-model/pointer.js";
import type { Local, Scope } from "../code/routine.js";
import type { Frame, Suspension } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { allocateObject, releaseObject } from "../objects/lifetimes.js";
import { endRestriction } from "../objects/restrict.js";
import { enterBlockOfStatic } from "../objects/restricted-lvalues.js";
import { mayPromise } from "../objects/restricted-pointers.js";

/** The scopes that control leaves, innermost first, and those that it enters, outermost first. */
export function scopesBetween(from: Scope | null, to: Scope | null): { left: Scope[]; entered: Scope[] } {
  const left: Scope[] = [];
  const entered: Scope[] = [];
  for (let source = from, target = to; source !== target; ) {
    if (source && source.depth >= (target?.depth ?? -1)) {
      left.push(source);
      source = source.parent;
    } else if (target) {
      entered.unshift(target);
      target = target.parent;
    }
  }
  return { left, entered };
}

export function changeScope(machine: Machine, from: Scope | null, to: Scope | null): void {
  if (from === to) return;
  const { left, entered } = scopesBetween(from, to);
  for (const scope of left) leaveScope(machine, scope);
  for (const scope of entered) enterScope(machine, scope);
}

/** 6.2.4p6: each entry makes new objects, whose values are indeterminate. */
export function enterScope(machine: Machine, scope: Scope): void {
  const { slots } = machine.frame;
  for (const { slot, origin, size, variable } of scope.locals) {
    if (origin === null) slots[slot] = undefined;
    else if (size !== null) {
      slots[slot] = Pointer.to(allocateObject(machine, size, origin, false));
      if (size === 0 && variable.marksBlockOf)
        enterBlockOfStatic(machine, variable, variable.marksBlockOf, scope.depth);
    }
  }
}

/** 6.2.4p6: the lifetimes end when execution of the block ends in any way. */
export function leaveScope(machine: Machine, scope: Scope): void {
  const { frame } = machine;
  // In the reverse order of their allocation, so that the next entry gets the same slots and addresses.
  for (let index = scope.locals.length - 1; index >= 0; index--) {
    const local = scope.locals[index];
    if (local.origin !== null) releaseObject(machine, (frame.slots[local.slot] as Pointer).block, scope.end);
    if (machine.restrictions !== null && mayPromise(local)) endRestriction(machine, local);
  }
  if (scope.suspends) {
    resumeSuspended(frame);
    abandonFullExpression(machine);
  }
}

/** 6.8p4: the end of a full expression is a sequence point, and ends the lifetimes of its temporaries. */
export function endFullExpression(machine: Machine): void {
  const { frame } = machine;
  machine.observer.expressionEnds();
  frame.touched = null;
  for (; frame.temporaries !== null; frame.temporaries = frame.temporaries.tail)
    releaseObject(machine, frame.temporaries.head, frame.instruction.root.location);
}

/** A jump leaves the full expression in the middle of a call. */
export function abandonFullExpression(machine: Machine): void {
  const { frame } = machine;
  machine.observer.abandons();
  endFullExpression(machine);
  frame.progress = null;
  frame.saved = null;
  frame.waiting = null;
}

export function resumeSuspended(frame: Frame): void {
  const suspension = frame.suspended?.head as Suspension;
  Object.assign(frame, suspension);
  frame.suspended = frame.suspended?.tail ?? null;
}

/** The variables whose lifetimes a frame is in, innermost first. */
export function localsInScope(frame: Frame): Local[] {
  const locals: Local[] = [];
  for (let scope: Scope | null = frame.instruction.scope; scope; scope = scope.parent)
    for (const local of scope.locals) locals.push(local);
  return locals;
}
