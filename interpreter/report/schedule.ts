/** What threads do, in the user's words. */

import { type Block, NOWHERE } from "../../memory-model/block.js";
import { Pointer } from "../../memory-model/pointer.js";
import { shapeOf, subobjectAt } from "../../memory-model/shape.js";
import type { Value } from "../../memory-model/values.js";
import { describeBytes, describePointee } from "../../semantics/catalogue/descriptions.js";
import type { Deed, Event } from "../../semantics/concurrency/events.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { AtomicObject, Pending } from "../../semantics/concurrency/state.js";
import { writtenName } from "../../semantics/library/concurrent/atomic-forms.js";
import type { ScheduleEntry } from "./report.js";

/** The members of a lock that are the library's own. */
const OWN_MEMBERS = /\.__\w+(?:\[\d+\]|\.\w+)*(?=`?$)/;

/** As `describeBytes`, and in allocated storage by the type that the program took it for. */
function describeShared(block: Block, offset: number, size: number): string {
  const takenFor = block.origin.naming?.takenFor;
  const whole = describeBytes(block, offset, size).replace(OWN_MEMBERS, "");
  if (!takenFor) return whole;
  const shape = shapeOf(takenFor);
  const isArray = !shape.isOpenEnded && block.size > shape.size && block.size % shape.size === 0;
  const element = isArray ? `element ${Math.floor(offset / shape.size)} of ${whole}` : whole;
  const { designator } = subobjectAt(shape, isArray ? offset % shape.size : offset, size);
  const member = designator.replace(OWN_MEMBERS, "").replace(/^\./, "");
  return member === "" ? element : `\`${member}\` in ${element}`;
}

export function describeLock({ block, offset }: Pointer): string {
  return describeShared(block, offset, 1);
}

function show(value: Value): string {
  if (!(value instanceof Pointer)) return typeof value === "object" ? "a value" : String(value);
  if (value.isNull) return "null";
  return value.block === NOWHERE ? `0x${value.address.toString(16)}` : `a pointer to ${describePointee(value)}`;
}

function nameOf({ block, offset, read }: AtomicObject): string {
  return describeShared(block, offset, read.size);
}

/** The function of a step that is a call, and its object; null for waking from a wait. */
export function callOf({ name, wakes, object }: Pending): string | null {
  return wakes ? null : `\`${writtenName(name)}\`${object ? ` on ${describeLock(object)}` : ""}`;
}

export function describeStep(step: Pending, move: ThreadMove["kind"]): string {
  const call = callOf(step);
  if (call) return `calls ${call}`;
  return `${move === "timeout" ? "times out" : move === "spurious" ? "wakes spuriously" : "is woken"} in \`${step.name}\``;
}

export function describeDeed(deed: Deed): string {
  switch (deed.kind) {
    case "step":
      return describeStep(deed.step, deed.move);
    case "prints":
      return `prints ${JSON.stringify(deed.text.length > 40 ? `${deed.text.slice(0, 40)}...` : deed.text)}`;
    case "loads":
    case "exchanges":
      if (deed.stored !== undefined)
        return `changes ${nameOf(deed.object)} from ${show(deed.old)} to ${show(deed.stored)}`;
      return `loads ${show(deed.old)} from ${nameOf(deed.object)}${deed.kind === "exchanges" ? ", and fails to exchange it" : ""}`;
    case "stores":
      return `stores ${show(deed.value)} to ${nameOf(deed.object)}`;
    case "flushes":
      return `lets its store of ${show(deed.value)} to ${nameOf(deed.object)} reach memory`;
    case "fence":
      return `makes a \`${deed.order}\` fence`;
    case "creates":
      return `starts thread ${deed.thread} in \`${deed.name}\``;
    case "joins":
      return `joins thread ${deed.thread}`;
    case "makes":
      return `makes \`${deed.atom}\` ${deed.holds}`;
    case "begins":
    case "ends":
      return deed.kind;
  }
}

/** The entries of a schedule. Those that are not events of threads are passed through. */
export function scheduleOf(steps: readonly (Event | ScheduleEntry)[]): ScheduleEntry[] {
  const indices = new Map(steps.map((step, index) => [step, index]));
  return steps.map((step) => {
    if (!("deed" in step)) return step;
    const { thread, deed, location, readsFrom, after } = step;
    return {
      thread,
      action: describeDeed(deed),
      location,
      ...(readsFrom !== undefined && {
        readsFrom: readsFrom && { thread: readsFrom.thread, location: readsFrom.location },
      }),
      ...(after && indices.has(after) && { after: indices.get(after) }),
    };
  });
}
