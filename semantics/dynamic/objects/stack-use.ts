/**
 * C sets no limit on automatic objects or on the depth of calls, but real systems do. A warning says when a thread has
 * more than a usual stack holds. The estimate is that of a build without optimization.
 */
import type { Origin } from "../../../memory-model/block.js";
import { itemsOf } from "../../../memory-model/list.js";
import type { Location } from "../../../memory-model/location.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Routine } from "../code/routine.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";

const MEGABYTE = 2 ** 20;
const USUAL_STACK = 8 * MEGABYTE;
/** The return address and the saved frame pointer. It is also the alignment of a frame. */
const LINKAGE = 16;
/** A smaller object is noticed only through the depth of the calls. */
export const LARGE_OBJECT = 2 ** 16;

const OVERFLOW = "a usual stack of 8 MB, so the program may crash when compiled";
const warned = new WeakSet<Machine["executable"]>();

function bytesOf({ memory }: Machine, { routine, slots, belongings }: Frame): number {
  let bytes = LINKAGE;
  for (const { slot, origin, size, variable } of routine.locals.values()) {
    const held = slots[slot];
    if (origin === null) bytes += variable.name === "" ? 0 : (size ?? 0);
    else if (held instanceof Pointer && held.block.origin === origin && memory.isAlive(held.block))
      bytes += held.block.size;
  }
  for (const block of itemsOf(belongings.blocks)) bytes += block.size;
  return Math.ceil(bytes / LINKAGE) * LINKAGE;
}

function stackUse(machine: Machine): number {
  let bytes = 0;
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller) bytes += bytesOf(machine, frame);
  return bytes;
}

function warnOnce(machine: Machine, message: string, location: Location): void {
  warned.add(machine.executable);
  machine.driver.warn(message, location, "stack");
}

/** An automatic object of `LARGE_OBJECT` bytes or more is about to be made. */
export function watchObject(machine: Machine, size: number, { name, location }: Origin): void {
  if (machine.memory.liveBytes + size <= USUAL_STACK || warned.has(machine.executable)) return;
  if (stackUse(machine) + size <= USUAL_STACK) return;
  const amount = size < MEGABYTE ? `${Math.round(size / 1024)} KB` : `${Number((size / MEGABYTE).toFixed(1))} MB`;
  const verb = size > USUAL_STACK ? "which overflows" : "and with the other automatic objects overflows";
  const what = `${name ? `\`${name}\`` : "this object"} takes ${amount}, ${verb} ${OVERFLOW}`;
  warnOnce(machine, `${what}; use \`malloc\` or \`static\``, location ?? machine.frame.location);
}

/** A call is about to be made from deeper than `routine.watchedDepth`. Depths are measured a sixteenth apart. */
export function watchDepth(machine: Machine, routine: Routine): void {
  const { depth, location } = machine.frame;
  const isSettled = warned.has(machine.executable);
  routine.watchedDepth = isSettled ? 2 ** 29 : depth + (depth >> 4);
  if (!isSettled && stackUse(machine) > USUAL_STACK)
    warnOnce(machine, `the calls under way at this one of \`${routine.symbol.name}\` overflow ${OVERFLOW}`, location);
}
