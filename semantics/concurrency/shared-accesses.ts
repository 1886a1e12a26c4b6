/**
 * Accesses that are steps between which threads can switch. Those to an `_Atomic` object are `seq_cst` operations
 * (6.2.6.1p9, 6.5.16.2p3). Plain ones become steps too when races are allowed, or a temporal property may read them.
 * Like the library's atomic functions, each is a call, so that its thread can wait at it.
 */
import type { Pointer } from "../../memory-model/pointer.js";
import { ATOMIC } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { routeOf, selectionOf } from "../core/lvalues.js";
import { CallSite } from "../dynamic/calls/calls.js";
import type { LibraryCall } from "../dynamic/calls/library-call.js";
import { callLibrary } from "../dynamic/calls/library-calls.js";
import type { Lowering, TermOf } from "../dynamic/code/lowering.js";
import { Operation } from "../dynamic/code/operation.js";
import { rule } from "../dynamic/code/rule.js";
import { combiner, fitter } from "../dynamic/expressions/assignment.js";
import { accessTo, pointerToBase } from "../dynamic/expressions/places.js";
import { recordAccess } from "../dynamic/expressions/sequencing.js";
import type { Machine } from "../dynamic/machine/machine.js";
import { load, store } from "../dynamic/objects/access.js";
import { usePointer } from "../dynamic/objects/lifetimes.js";
import { type Call, type Continuation, defineBuiltin, type Transfer } from "../library/interface.js";
import type { MemoryOrder, Step, StepKind } from "../library/threading.js";
import { atomicLoad, atomicObject, atomicRead, atomicStore } from "./atomics.js";
import type { Threads } from "./threads.js";

type AccessTerm = TermOf<"load" | "assign" | "modify">;

const ATOMIC_ACCESS = rule("access to an atomic object", "6.2.6.1p9");
const INTERLEAVED_ACCESS = rule("access between threads", "5.1.2.4p2");

/** Null when the access is an ordinary one. */
export function lowerSharedAccess(lower: Lowering, term: AccessTerm): Operation | null {
  const { executable } = lower;
  const { place } = term;
  const { named } = routeOf(place);
  if (named && "slot" in named && !lower.local(named).escapes) return null;
  const isAtomic = (place.type.qualifiers & ATOMIC) !== 0;
  const { allowsRaces, settings } = executable;
  if (!isAtomic && !allowsRaces && !(settings.monitored && term.kind !== "load")) return null;

  const [read, write] = [accessTo(lower, place, false), accessTo(lower, place, true)];
  // The models deal in whole scalars; any other plain access is still a step, but is made on memory directly.
  const modelled = isAtomic || (allowsRaces && !read.isAggregate && !read.bitField);
  read.isModelled = write.isModelled = modelled;
  const order: MemoryOrder = isAtomic ? "seq_cst" : "relaxed";
  const stepAt = (kind: StepKind, at: Pointer): Step => ({ kind, object: at.plus(read.offset), order });
  const directStep = (at: Pointer): Step => (allowsRaces ? { kind: "global" } : stepAt("store", at));
  const threadsIn = (call: Call): Threads => {
    const { machine } = call as LibraryCall;
    // Its faults are the program's own, and not a library function's.
    machine.actor = null;
    return machine.threads as Threads;
  };
  const get = (threads: Threads, at: Pointer): Value =>
    modelled ? atomicLoad(threads, atomicObject(at, read, write), order) : load(threads.machine, read, at);
  const put = (threads: Threads, at: Pointer, value: Value): Value => {
    if (modelled) atomicStore(threads, atomicObject(at, read, write), value, order);
    else {
      store(threads.machine, write, at, value);
      if (threads.event) threads.event.deed = { kind: "stores", object: atomicObject(at, read, write), value };
    }
    return value;
  };
  const operands = [pointerToBase(lower, selectionOf(place).base, "subscript")];
  let kind: StepKind;
  let meaning: (call: Call, at: Pointer, operand: Value, stride: number) => Value | Transfer;

  if (term.kind === "load") {
    kind = "load";
    meaning = (call, at) => get(threadsIn(call), at);
  } else if (term.kind === "assign") {
    const fit = fitter(place);
    operands.push(lower.expression(term.value));
    kind = "store";
    meaning = (call, at, value) => put(threadsIn(call), at, fit ? fit(threadsIn(call).machine, value) : value);
  } else {
    const combine = combiner(lower, term);
    operands.push(lower.expression(term.operand));
    if (term.modification.kind === "pointer") operands.push(lower.size(term.modification.stride, term));
    const storing: Continuation<{ at: Pointer; old: Value; updated: Value }> = {
      name: "store",
      step: (_, { at }) => (modelled ? stepAt("store", at) : directStep(at)),
      resume: (call, { at, old, updated }) => {
        put(threadsIn(call), at, updated);
        return term.notation === "postfix" ? old : updated;
      },
    };
    kind = isAtomic ? "update" : "load";
    meaning = (call, at, operand, stride) => {
      const threads = threadsIn(call);
      const change = (old: Value): Value => combine(threads.machine, old, operand, stride);
      if (!isAtomic) {
        const old = get(threads, at);
        return call.proceed(storing, { at, old, updated: change(old) });
      }
      const { old, stored } = atomicRead(threads, atomicObject(at, read, write), {
        change,
        total: true,
        success: order,
        failure: order,
        weak: false,
      });
      return term.notation === "postfix" ? old : stored;
    };
  }

  const step = (_: Call, at: Pointer): Step => (modelled ? stepAt(kind, at) : directStep(at));
  const access = defineBuiltin(kind, meaning, { step });
  const site = new CallSite(null, [], term.type);
  const perform = (machine: Machine, values: readonly Value[]): Value | Transfer => {
    if (machine.observer.tracks(operation)) recordAccess(machine, operation, values[0], undefined);
    return callLibrary(machine, site, access, null, values);
  };
  // Once a pointer is stored, another thread may free what it points to.
  const complete =
    term.type.kind === "pointer" && term.kind !== "assign"
      ? (machine: Machine, value: Value) => usePointer(machine, value as Pointer, place)
      : null;
  const operation: Operation = new Operation(
    isAtomic ? ATOMIC_ACCESS : INTERLEAVED_ACCESS,
    "call",
    operands,
    perform,
    term.location,
    term,
  );
  const storage = { slot: -1, access: read } as const;
  operation.sharedAccess = {
    kind: term.kind === "load" ? "read" : "write",
    storage,
    named,
    readsPointer: false,
    place,
  };
  return operation.with({ effect: { kind: "call", callee: null }, complete });
}
