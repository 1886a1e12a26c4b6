/** POSIX's streams on memory: how what is written to them reaches the program's objects. */
import { unsupported } from "../../diagnostics.js";
import type { Call } from "../interface.js";
import { type Data, joined, lengthOf } from "./file-content.js";
import { fileAt } from "./file-system.js";
import type { Memory, Stream } from "./stream.js";
import { storeData } from "./text.js";

export function contentLength(call: Call, { device }: Stream): number {
  return typeof device === "number" ? lengthOf(fileAt(call, device).content) : 0;
}

/** Output to a stream from `fmemopen` goes to its array at once, with a null after it when the content grows. */
export function writeThrough(call: Call, stream: Stream, position: number, data: Data): void {
  if (stream.memory?.kind !== "fixed") return;
  const { array, size } = stream.memory;
  const end = position + data.length;
  // What is stored then, and which call fails, depends on buffering.
  if (end >= size && end > contentLength(call, stream)) throw unsupported("filling the array of `fmemopen`");
  storeData(call, array.plus(position), end > contentLength(call, stream) ? joined([data, "\0"]) : data);
}

/**
 * Flushing or closing a stream from `open_memstream` tells the program where its content is, and how long up to the
 * position. The array moves whenever the content has grown.
 */
export function published(call: Call, { memory, device, position }: Stream): Memory | null {
  if (memory?.kind !== "growing" || typeof device !== "number") return memory;
  const { content } = fileAt(call, device);
  const size = lengthOf(content) + 1;
  let { array } = memory;
  if (!array.isNull) call.check(array, array.block.size, "write");
  if (array.isNull || array.block.size !== size) {
    if (!array.isNull) call.release(array.block);
    array = call.allocate("allocated", size);
  }
  storeData(call, array, joined([...content.chunks, content.tail, "\0"]));
  if (call.name === "fclose") call.writeString(array.plus(position), "\0");
  call.store(call.types["char *"], memory.arrayAt, array);
  call.store(call.types.size_t, memory.sizeAt, position);
  return { ...memory, array };
}
