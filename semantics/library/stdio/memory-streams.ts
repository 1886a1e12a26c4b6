/** POSIX's streams on memory: how what is written to them reaches the program's objects. */
import { unsupported } from "../../diagnostics.js";
import { type Data, joined, lengthOf, storeData } from "../files/content.js";
import type { OpenFile } from "../files/descriptors.js";
import { fileAt, sizeOfFile } from "../files/regular.js";
import { writingPosition } from "../files/transfer.js";
import type { Call } from "../interface.js";
import { type Memory, openFileUnder, type Stream } from "./stream.js";

/** Output to a stream from `fmemopen` goes to its array at once, with a null after it when the content grows. */
export function writeThrough(call: Call, memory: Memory, open: OpenFile, data: Data): void {
  if (memory.kind !== "fixed" || data.length === 0) return;
  const position = writingPosition(call, open);
  const end = position + data.length;
  const grows = end > sizeOfFile(call, open.node);
  // What is stored then, and which call fails, depends on buffering.
  if (grows && end >= memory.size) throw unsupported("filling the array of `fmemopen`");
  storeData(call, memory.array.plus(position), grows ? joined([data, "\0"]) : data);
}

/**
 * Flushing or closing a stream from `open_memstream` tells the program where its content is, and how long up to the
 * position. The array moves whenever the content has grown.
 */
export function published(call: Call, stream: Stream, closing: boolean): Memory | null {
  const { memory } = stream;
  if (memory?.kind !== "growing") return memory;
  const { node, position } = openFileUnder(call, stream) as OpenFile;
  const { content } = fileAt(call, node);
  const size = lengthOf(content) + 1;
  let { array } = memory;
  if (!array.isNull) call.check(array, array.block.size, "write");
  if (array.isNull || array.block.size !== size) {
    if (!array.isNull) call.release(array.block);
    array = call.allocate("allocated", size);
  }
  storeData(call, array, joined([...content.chunks, content.tail, "\0"]));
  if (closing) call.writeString(array.plus(position), "\0");
  call.store(call.types["char *"], memory.arrayAt, array);
  call.store(call.types.size_t, memory.sizeAt, position);
  return { ...memory, array };
}
