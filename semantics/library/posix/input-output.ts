/** Reading, writing and seeking through descriptors. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { type IntegerType, sizeOf } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import type { Shortfall } from "../../catalogue/unset-causes.js";
import { unsupported } from "../../diagnostics.js";
import { referencedByParameter, resultType } from "../arguments.js";
import { type Data, extract, joined, loadData, slice, storeData } from "../files/content.js";
import { isSeekable, moveTo, type OpenFile, openFileOf } from "../files/descriptors.js";
import { WHENCE } from "../files/flags.js";
import { pipeAt, takeFromPipe } from "../files/pipes.js";
import { fileAt, sizeOfFile, writeFile } from "../files/regular.js";
import { canRead, canWrite, endOfInput, INPUT_POSITION, writeTo, writingPosition } from "../files/transfer.js";
import type { Call, Transfer } from "../interface.js";
import { Refusal } from "../refusal.js";
import { deliverSignals, generate } from "../signal/delivery.js";
import { blocking, type Wait } from "../signal/waiting.js";
import { inputAt } from "../stdio/input-encoding.js";
import { warnIfOverstated } from "../stdio/text.js";
import { loadMember } from "../structures.js";

export const IOV_MAX = 1024;

interface Part {
  readonly array: Pointer;
  readonly size: number;
}

/**
 * The standard input gives at most a line at a time, as a terminal does. So `read` never waits for more than it needs,
 * and its result does not depend on how the host delivers the input.
 */
function takeLine(call: Call, most: number): Data {
  const start = call.get(INPUT_POSITION);
  let line = "";
  while (line.length < most && !line.endsWith("\n")) {
    const more = inputAt(call, start + line.length).slice(0, most - line.length);
    if (more === "") break;
    line += more.slice(0, more.indexOf("\n") + 1 || more.length);
  }
  if (line !== "") call.set(INPUT_POSITION, start + line.length);
  return line;
}

function take(call: Call, open: OpenFile, position: number, most: number): Data {
  switch (open.kind) {
    case "file":
      return extract(fileAt(call, open.node).content, position, position + most);
    case "input":
      return takeLine(call, most);
    case "pipe":
      return takeFromPipe(call, open.node, most);
    case "zero":
      return "\0".repeat(most);
    default:
      return "";
  }
}

interface Reading {
  readonly descriptor: number;
  readonly parts: readonly Part[];
  readonly offset?: number;
}

const readInto = blocking("read", tryToRead);

/** Reads at `offset`, or without one at the position of the open file, which then moves. */
function tryToRead(call: Call, reading: Reading): number | Wait<Reading> {
  const { descriptor, parts, offset } = reading;
  const open = openFileOf(call, descriptor);
  if (offset !== undefined) requireOffset(open, offset);
  if (!canRead(open)) throw new Refusal("EBADF");
  if (open.kind === "folder") throw new Refusal("EISDIR");
  // One byte more than fits is enough to show an overflow.
  const most = parts.reduce((sum, { array, size }) => sum + Math.min(size, array.block.size + 1), 0);
  if (most === 0) return 0;
  const pipe = open.kind === "pipe" ? pipeAt(call, open.node) : null;
  if (pipe?.hasWriter && pipe.data.length === 0) return waitForPipe(call, open, reading);
  const data = take(call, open, offset ?? open.position, most);
  if (offset === undefined) moveTo(call, open, open.position + data.length);
  const position = open.kind === "input" ? call.get(INPUT_POSITION) : 0;
  const shortfall: Shortfall = data.length > 0 ? { kind: "short read" } : endOfInput(open, position);
  let done = 0;
  for (const { array, size } of parts.filter((part) => part.size > 0)) {
    storeData(call, array, slice(data, done, done + size));
    warnIfOverstated(call, array.widened(), size);
    const stored = Math.max(data.length - done, 0);
    if (stored < size) call.leftUnfilled(array.plus(stored), size - stored, shortfall, false);
    done += size;
  }
  return data.length;
}

function requireOffset(open: OpenFile, offset: number): void {
  if (offset < 0) throw new Refusal("EINVAL");
  if (!isSeekable(open)) throw new Refusal("ESPIPE");
}

function waitForPipe<State>(call: Call, { access, node }: OpenFile, state: State): Wait<State> {
  if (access.nonblocking) throw new Refusal("EAGAIN");
  return { state, restarts: "under SA_RESTART", sleepsOn: pipeAt(call, node).lock };
}

interface Writing {
  readonly descriptor: number;
  /** What is left, after the bytes that are `done`. */
  readonly data: Data;
  readonly done: number;
}

const writeFrom = blocking("write", (call, writing: Writing): number | Transfer | Wait<Writing> => {
  const { descriptor, data } = writing;
  const open = openFileOf(call, descriptor);
  const count = writeTo(call, open, data);
  if (count === "broken") {
    generate(call, "SIGPIPE", "user");
    return deliverSignals(call, writing.done > 0 ? { result: writing.done } : { result: -1, error: "EPIPE" });
  }
  const done = writing.done + count;
  if (count === data.length || (done > 0 && open.access.nonblocking)) return done;
  if (done === 0) return waitForPipe(call, open, writing);
  const state = { descriptor, data: slice(data, count, data.length), done };
  return {
    ...waitForPipe(call, open, state),
    restarts: undefined,
    hasProgressed: count > 0,
    interrupted: () => ({ result: done }),
  };
});

const writeData = (call: Call, descriptor: number, data: Data): number | Transfer =>
  writeFrom(call, { descriptor, data, done: 0 });

function gathered(call: Call, parts: readonly Part[]): Data {
  return joined(parts.map(({ array, size }) => (size === 0 ? "" : loadData(call, array, size))));
}

export function read(
  call: Call,
  descriptor: number,
  array: Pointer,
  size: Integer,
  offset?: Integer,
): number | Transfer {
  const parts = [{ array, size: Number(size) }];
  return readInto(call, { descriptor, parts, offset: offset === undefined ? offset : Number(offset) });
}

export function write(call: Call, descriptor: number, array: Pointer, size: Integer): number | Transfer {
  return writeData(call, descriptor, gathered(call, [{ array, size: Number(size) }]));
}

export function pwrite(call: Call, descriptor: number, array: Pointer, size: Integer, offset: Integer): number {
  const data = gathered(call, [{ array, size: Number(size) }]);
  const open = openFileOf(call, descriptor);
  requireOffset(open, Number(offset));
  if (!canWrite(open)) throw new Refusal("EBADF");
  // Linux appends if the file is open for that, whatever the offset.
  if (open.kind === "file" && data.length > 0)
    writeFile(call, open.node, writingPosition(call, { ...open, position: Number(offset) }), data, false);
  return data.length;
}

function partsAt(call: Call, vector: Pointer, count: number): Part[] {
  if (count < 0 || count > IOV_MAX) throw new Refusal("EINVAL");
  const type = referencedByParameter(call, 1);
  return Array.from({ length: count }, (_, index) => {
    const entry = vector.plus(index * sizeOf(type));
    return {
      array: loadMember(call, type, entry, "iov_base") as Pointer,
      size: Number(loadMember(call, type, entry, "iov_len")),
    };
  });
}

export function readv(call: Call, descriptor: number, vector: Pointer, count: number): number | Transfer {
  return readInto(call, { descriptor, parts: partsAt(call, vector, count) });
}

export function writev(call: Call, descriptor: number, vector: Pointer, count: number): number | Transfer {
  return writeData(call, descriptor, gathered(call, partsAt(call, vector, count)));
}

/** Linux's `SEEK_DATA` and `SEEK_HOLE`. */
const SPARSE_ORIGINS = [3, 4];

export function lseek(call: Call, descriptor: number, offset: Integer, whence: number): number {
  const open = openFileOf(call, descriptor);
  if (SPARSE_ORIGINS.includes(whence)) throw unsupported("seeking to data or a hole");
  if (!Object.values(WHENCE).includes(whence)) throw new Refusal("EINVAL");
  if (!isSeekable(open)) throw new Refusal("ESPIPE");
  if (open.kind === "null" || open.kind === "zero") return 0;
  const base =
    whence === WHENCE.SEEK_SET ? 0 : whence === WHENCE.SEEK_CUR ? open.position : sizeOfFile(call, open.node);
  const position = base + Number(offset);
  if (position < 0 || position > Number.MAX_SAFE_INTEGER) throw new Refusal("EINVAL");
  moveTo(call, open, position);
  if (!fits(position, resultType(call) as IntegerType)) throw new Refusal("EOVERFLOW");
  return position;
}
