/** What a pipe holds. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import type { Call } from "../interface.js";
import { systemFamily } from "./cells.js";
import { type Data, joined, slice } from "./content.js";

/** Linux's capacity, and the most bytes that it writes either whole or not at all. */
export const PIPE_CAPACITY = 65536;
export const PIPE_BUF = 4096;

export interface Pipe {
  readonly data: Data;
  readonly hasReader: boolean;
  readonly hasWriter: boolean;
  /** Among threads: what each transfer locks, and what those that must wait sleep on. */
  readonly lock?: Pointer;
}

export const PIPE = systemFamily<Pipe>("pipe", () => ({ data: "", hasReader: true, hasWriter: true }));

/** The pipe, for a transfer. Among threads the calls on one pipe synchronize, as the system's lock of it makes them. */
export function pipeAt(call: Call, node: number): Pipe {
  const pipe = call.get(PIPE(node));
  if (!call.get(HAS_THREADS)) return pipe;
  const lock = pipe.lock ?? call.allocate("static", call.types.int.size, { zeroed: true });
  if (!pipe.lock) call.set(PIPE(node), { ...pipe, lock });
  call.lockForStep(lock, 0);
  return { ...pipe, lock };
}

function change(call: Call, node: number, changes: Partial<Pipe>): void {
  const cell = PIPE(node);
  const pipe = { ...call.get(cell), ...changes };
  call.set(cell, pipe.data.length === 0 && pipe.hasReader && pipe.hasWriter && !pipe.lock ? cell.initial : pipe);
  if (pipe.lock) for (const sleeper of call.threads.sleepers(pipe.lock)) call.threads.wake(sleeper);
}

export function takeFromPipe(call: Call, node: number, most: number): Data {
  const { data } = pipeAt(call, node);
  change(call, node, { data: slice(data, most, data.length) });
  return slice(data, 0, most);
}

/** Gives how many of the bytes there was room for. */
export function addToPipe(call: Call, node: number, added: Data): number {
  const { data } = pipeAt(call, node);
  const room = PIPE_CAPACITY - data.length;
  const count = added.length <= room ? added.length : added.length <= PIPE_BUF ? 0 : room;
  if (count > 0) change(call, node, { data: joined([data, slice(added, 0, count)]) });
  return count;
}

export function closeEnd(call: Call, node: number, reads: boolean): void {
  pipeAt(call, node);
  change(call, node, reads ? { hasReader: false } : { hasWriter: false });
}
