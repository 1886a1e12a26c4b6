/** Direct input and output (7.21.8). These see the whole block, and carry indeterminate bytes and pointers. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { requireNonNull } from "../arguments.js";
import { loadData, storeData } from "../files/content.js";
import { type Call, define } from "../interface.js";
import { byteReader } from "./characters.js";
import { streamOf, updated } from "./stream.js";
import { warnIfOverstated } from "./text.js";
import { prepared, send } from "./transfer.js";

/** 7.21.8.1p3, 7.21.8.2p3: with no bytes to move, the stream is unchanged. Its arguments must still be valid. */
function movesNothing(call: Call, array: Pointer, size: number, file: Pointer, access: "read" | "write"): boolean {
  streamOf(call, file);
  requireNonNull(call, array, "array");
  call.check(array.widened(), 0, size === 0 ? "read" : access);
  return size === 0;
}

function fread(call: Call, array: Pointer, size: Integer, count: Integer, file: Pointer): Integer {
  const each = Number(size);
  const total = each * Number(count);
  if (movesNothing(call, array, total, file, "write")) return 0;
  const reader = byteReader(call, file);
  const whole = array.widened();
  // One byte more than fits is enough to show the overflow.
  const data = reader.take(Math.min(total, whole.high - whole.offset + 1));
  const stream = reader.finish();
  if (reader.failed) updated(call, stream, { positionLostBy: call.name });
  storeData(call, array, data);
  warnIfOverstated(call, whole, total);
  const elements = Math.floor(data.length / each);
  if (data.length % each !== 0) {
    // 7.21.8.1p2: a partial element is indeterminate.
    const partial = whole.plus(elements * each);
    call.fill(partial, Math.min(each, partial.high - partial.offset), null);
  }
  if (data.length < total)
    call.leftUnfilled(whole.plus(elements * each), total - elements * each, reader.shortfall(), false);
  return elements;
}

function fwrite(call: Call, array: Pointer, size: Integer, count: Integer, file: Pointer): Integer {
  const total = Number(size) * Number(count);
  if (movesNothing(call, array, total, file, "read")) return 0;
  const stream = prepared(call, streamOf(call, file), "byte", "output");
  if (send(call, stream, loadData(call, array, total))) return count;
  updated(call, streamOf(call, file), { positionLostBy: call.name });
  return 0;
}

export const DIRECT_FUNCTIONS = [
  define("size_t fread(void *, size_t, size_t, FILE *)", fread),
  define("size_t fwrite(const void *, size_t, size_t, FILE *)", fwrite),
];
