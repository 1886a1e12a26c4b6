/** What a pipe holds. Only a program with one thread may use one, so whoever would wait on it waits for a signal or another process. */
import { unsupported } from "../../diagnostics.js";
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
}

export const PIPE = systemFamily<Pipe>("pipe", () => ({ data: "", hasReader: true, hasWriter: true }));

/** The pipe, for a transfer. */
export function pipeAt(call: Call, node: number): Pipe {
  if (call.get(HAS_THREADS)) throw unsupported("using a pipe in a program with threads");
  return call.get(PIPE(node));
}

function fill(call: Call, node: number, data: Data): void {
  const cell = PIPE(node);
  const pipe = call.get(cell);
  call.set(cell, data.length === 0 && pipe.hasReader && pipe.hasWriter ? cell.initial : { ...pipe, data });
}

export function takeFromPipe(call: Call, node: number, most: number): Data {
  const { data } = pipeAt(call, node);
  fill(call, node, slice(data, most, data.length));
  return slice(data, 0, most);
}

/** Gives how many of the bytes there was room for. */
export function addToPipe(call: Call, node: number, added: Data): number {
  const { data } = pipeAt(call, node);
  const room = PIPE_CAPACITY - data.length;
  const count = added.length <= room ? added.length : added.length <= PIPE_BUF ? 0 : room;
  if (count > 0) fill(call, node, joined([data, slice(added, 0, count)]));
  return count;
}

export function closeEnd(call: Call, node: number, reads: boolean): void {
  call.set(PIPE(node), { ...call.get(PIPE(node)), [reads ? "hasReader" : "hasWriter"]: false });
}
