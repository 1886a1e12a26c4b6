/**
 * A frame that waits in a call, as the rules would have left it.
 *
 * An engine keeps only the operands that are still needed (`Frame.saved`), and tracks few accesses. The rules keep a
 * `Progress`, and for the debugger all that the full expression has touched. The rest is worked out from the text; where it
 * cannot be, the engine is asked beforehand to track the access, or to leave the instruction alone.
 */
import { cons, itemsOf, type List } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Instruction } from "../../../semantics/dynamic/code/routine.js";
import { BEGUN, type Progress, UNEVALUATED } from "../../../semantics/dynamic/expressions/evaluation.js";
import { type Touch, touchAt } from "../../../semantics/dynamic/expressions/sequencing.js";
import type { Configuration } from "../../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../../semantics/dynamic/machine/frame.js";
import type { OrderPlan } from "../../reduction/order-plan.js";
import { liesWithin } from "../orders.js";

/** Whether an operation calls a function of one of these names. */
export function calls({ effect }: Operation, ...names: readonly string[]): boolean {
  return effect?.kind === "call" && typeof effect.callee === "object" && names.includes(effect.callee?.name ?? "");
}

export function setsJump({ operations }: Instruction): boolean {
  return operations.some((operation) => calls(operation, "setjmp", "_setjmp"));
}

/** A `jmp_buf` keeps a frame of its own. From right to left, the rules make calls and hand out addresses in another order. */
export function needsRules({ order }: OrderPlan, instruction: Instruction): boolean {
  const showsOrder = ({ isCall, term }: Operation): boolean =>
    isCall || (term?.kind === "convert" && term.operand.type.kind === "pointer" && term.type.kind === "integer");
  return setsJump(instruction) || (order === "right" && instruction.operations.some(showsOrder));
}

/** The innermost arm of a conditional that an operation lies in. */
function armAround(operation: Operation): Operation | null {
  for (let inner = operation; inner.parent; inner = inner.parent)
    if (inner.parent.form === "conditional" && inner.position > 0) return inner;
  return null;
}

/** The accesses before a call of which the text does not say where they are made, or whether they are. */
export function accessesToTrack({ operations }: Instruction): Operation[] {
  const last = operations.findLast(({ isCall }) => isCall);
  if (!last) return [];
  return operations.filter((operation) => {
    const { access, sharedAccess, operands, id } = operation;
    if (!access || id > last.id) return false;
    const arm = armAround(operation);
    return sharedAccess || (access.storage.access && operands[0].form !== "constant") || (arm && arm.id < last.id);
  });
}

function isZeroOrOne({ form, term, value, operands }: Operation): boolean {
  if (form === "conditional") return operands.slice(1).every(isZeroOrOne);
  return form === "constant" ? value === 0 || value === 1 : term?.kind === "compare";
}

/**
 * Whether an engine that stops in a later call has dropped this value, which is the left one of a comma, or a condition of
 * which only the truth can be told. It is then never shown, however the frame was come to.
 */
export function mayBeForgotten(operand: Operation, value: Value): boolean {
  const { parent, position, routine } = operand;
  if (!parent || position > 0) return false;
  const isDropped =
    parent.form === "sequence" || (parent.form === "conditional" && value !== 0 && !isZeroOrOne(operand));
  return isDropped && routine.operations.slice(operand.id + 1, parent.id).some(({ isCall }) => isCall);
}

/** The values without all that no rule will look at again. */
function onlyNeeded(
  values: Progress["values"],
  { operations }: Instruction,
  call: Operation | null,
): Progress["values"] {
  const first = operations[0].id;
  const needed = values.slice();
  for (const { id, parent, position } of operations.toReversed()) {
    if (!parent) continue;
    const isUsed = parent === call || typeof needed[parent.id - first] !== "symbol";
    const value = needed[id - first];
    if (isUsed) needed[id - first] = undefined;
    else if (typeof value === "symbol") continue;
    else if (parent.form === "list" || (parent.form === "sequence" && position === 0)) needed[id - first] = undefined;
    else if (parent.form === "conditional" && position === 0) needed[id - first] = Number(value !== 0);
  }
  return needed;
}

function progressOf({ operation: call, instruction, saved }: Frame): Progress {
  const { operations } = instruction;
  const first = operations[0].id;
  const values: Progress["values"][number][] = operations.map(({ form, value }) =>
    form === "constant" ? value : UNEVALUATED,
  );
  const stack = (saved as readonly Value[]).slice();
  for (let inner = call; inner.parent; inner = inner.parent) {
    const { form, operands } = inner.parent;
    if (form === "list") values[inner.id - first] = BEGUN;
    if (form === "conditional") {
      if (inner.position > 0) values[operands[0].id - first] = Number(inner.position === 1);
    } else
      for (const { id } of operands.slice(0, inner.position).reverse())
        values[id - first] = form === "list" || form === "sequence" ? undefined : stack.pop();
  }
  return { values: onlyNeeded(values, instruction, call), stores: [], calling: true };
}

function touchedBy({ operation: call, instruction, touched }: Frame, plan: OrderPlan): List<Touch> {
  const untracked = instruction.operations.filter((operation) => {
    if (!operation.access || operation.id >= call.id || plan.tracks(operation)) return false;
    const arm = armAround(operation);
    return !arm || liesWithin(call, arm);
  });
  return [...itemsOf(touched), ...untracked.map((one) => touchAt(one, one.operands[0]?.value as Pointer))]
    .sort((a, b) => a.operation.id - b.operation.id)
    .reduce<List<Touch>>((rest, touch) => cons(touch, rest), null);
}

/** The configuration with each frame that `change` has something for replaced by a copy that has it. */
function withFrames(configuration: Configuration, change: (frame: Frame) => Partial<Frame> | null): Configuration {
  const stackOf = (top: Frame): Frame => {
    const frames: Frame[] = [];
    for (let frame: Frame | null = top; frame; frame = frame.caller) frames.push(frame);
    return frames.reduceRight<Frame | null>((caller, frame) => {
      const changed = change(frame);
      return changed || caller !== frame.caller ? Object.assign(frame.copyFor(frame.owner, caller), changed) : frame;
    }, null) as Frame;
  };
  const { concurrency } = configuration;
  const frame = stackOf(configuration.frame);
  const threads = concurrency?.threads.map((thread) =>
    Object.assign(thread.copyFor(thread.owner), {
      frame: thread.frame === configuration.frame ? frame : stackOf(thread.frame),
    }),
  );
  return { ...configuration, frame, concurrency: concurrency && threads ? { ...concurrency, threads } : null };
}

export function forRules(configuration: Configuration, plan: OrderPlan): Configuration {
  return withFrames(
    configuration,
    (frame) => frame.saved && { saved: null, progress: progressOf(frame), touched: touchedBy(frame, plan) },
  );
}

/** The same for one state, whether the rules came to it or `forRules` did. */
export function forComparison(configuration: Configuration): Configuration {
  const parked = configuration.parked.map(forComparison);
  return withFrames({ ...configuration, parked }, ({ progress, instruction, operation }) => {
    if (!progress) return null;
    const values = onlyNeeded(progress.values, instruction, progress.calling ? operation : null);
    return { progress: { ...progress, values } };
  });
}
