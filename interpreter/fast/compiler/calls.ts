/** The code of a call. The arguments become the first cells of the callee's frame, and the site says which function has them. */

import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Term } from "../../../semantics/core/traverse.js";
import type { CallEffect, Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import type { Transfer } from "../../../semantics/library/interface.js";
import { Global, Held, LARGEST_FRAME, Passed, SiteRecord } from "../arena/layout.js";
import { CALL, cellOf } from "../library/calling.js";
import { findPassed } from "../runtime/memos.js";
import { heldAs, lacks, partsOfResult } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { type Assembly, NOTHING, type Operand, UNSUITED } from "./assembly.js";
import { Pointers } from "./pointers.js";
import type { Tracking } from "./tracking.js";

/** Gives a site the entry of the function that a pointer refers to, or that of the rule. */
const findCallee = define("findCallee", 2, null, (locals, site, reference) => {
  const entry = locals.add();
  return [
    w.store(
      site,
      SiteRecord.key,
      w.select(w.load(w.tee(entry, findPassed(site, reference, 0n)), Passed.site), reference, -1),
    ),
    w.store(site, SiteRecord.callee, w.load(entry, Passed.from)),
  ];
});

function siteOf(assembly: Assembly, operation: Operation, hasPointer: boolean, result: Held): number {
  const { callees, listeners } = assembly.runner;
  const apply = (machine: Draft, values: Value[], site: number): Value | Transfer => {
    const yielded = operation.apply(machine, values);
    callees.called(machine, site, operation, hasPointer ? (values[0] as Pointer) : null, yielded);
    if (machine.threads === null)
      for (const value of values)
        if (value instanceof Pointer && !value.isNull) listeners.findQuiet(machine, value.block);
    return yielded;
  };
  return assembly.site({ operation, operands: operation.operands.length, hasPointer, result, manner: "once", apply });
}

function telling(assembly: Assembly, operation: Operation, tell: (machine: Draft) => void): void {
  const apply = (machine: Draft): Value => void tell(machine);
  if (assembly.plan.tracks(operation))
    assembly.emit(assembly.byRule({ operation, operands: 0, result: Held.nothing, manner: "unsettling", apply }, []));
}

/** `entered` hears of the place after the call, where the code can be entered. */
export function call(
  assembly: Assembly,
  tracking: Tracking,
  operation: Operation,
  operands: readonly Operand[],
  stopping: w.Label,
  entered: (label: w.Label, point: number) => void,
): Operand {
  const { next } = assembly;
  const term = operation.term as Term;
  const { callee, site: types } = operation.effect as CallEffect;
  const hasPointer = types !== undefined && callee === null;
  const held = heldAs(term.type);
  if (cellOf(operands.length) > LARGEST_FRAME) throw UNSUITED;
  const site = siteOf(assembly, operation, hasPointer, held);
  const wanted = [...(hasPointer ? [Held.pointer] : []), ...(types?.argumentTypes.map(heldAs) ?? [])];
  const stores = operands.map((operand, position) =>
    assembly.toCell(next, cellOf(position - Number(hasPointer)), operand, wanted[position]),
  );
  tracking.beforeCall(operation);
  const point = assembly.point(operation, "calling", assembly.spill(true), held);
  assembly.emit(assembly.passing(point));
  telling(assembly, operation, (machine) => machine.observer.callBegins());
  assembly.emit(stores);
  const reference = w.load(next, cellOf(-1));
  if (hasPointer) assembly.emit(w.when(w.ne(reference, w.load(site, SiteRecord.key)), findCallee(site, reference)));
  assembly.emit(w.brIf(stopping, w.callIndirect(CALL, w.load(site, SiteRecord.callee), next, site, assembly.depth, 0)));
  const after = new w.Label();
  assembly.place(after);
  entered(after, point);
  tracking.afterCall(operation);
  const isWanted = operation.complete !== null || (operation.sharedAccess !== null && held !== Held.nothing);
  if (isWanted) assembly.declineIf(lacks(0, Global.result, held));
  const result = isWanted ? assembly.bind(held, ...partsOfResult(held)) : NOTHING;
  telling(assembly, operation, (machine) => machine.observer.callEnds(undefined));
  if (result.held === Held.pointer && operation.complete && operation.use !== "subscript")
    new Pointers(assembly, operation).use(result.parts, operation.sharedAccess?.place ?? term);
  return result;
}
