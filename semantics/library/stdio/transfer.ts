/** Moving bytes through a stream (7.21.3p11-12): all input goes through a `Reader`, and all output through `send`. */

import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Shortfall } from "../../catalogue/unset-causes.js";
import { Incomplete, unsupported } from "../../diagnostics.js";
import { forReport } from "../../remark.js";
import { type ErrorName, setErrno } from "../errno.js";
import { asNumbers, CHUNK, chunkAt, type Data, joined, lengthOf, simplified, slice } from "../files/content.js";
import { moveTo, type OpenFile } from "../files/descriptors.js";
import { PIPE_BUF, PIPE_CAPACITY, pipeAt, takeFromPipe } from "../files/pipes.js";
import { fileAt } from "../files/regular.js";
import { canRead, canWrite, endOfInput, INPUT_POSITION, writeTo } from "../files/transfer.js";
import type { ByteString, Call } from "../interface.js";
import { generate, isBlocked, isIgnored } from "../signal/delivery.js";
import { numberOf } from "../signal/numbers.js";
import { checkBuffer } from "./buffering.js";
import { inputAt } from "./input-encoding.js";
import { writeThrough } from "./memory-streams.js";
import { EmptyPipe } from "./pipe-waits.js";
import {
  EOF,
  type Orientation,
  openFileUnder,
  oriented,
  type Stream,
  updated,
  useOf,
  withoutPushedBack,
} from "./stream.js";

/** One call reads no more than this of `/dev/zero`, where a line has no end. */
const MOST_ZEROS = 2 ** 24;

/** The stream, ready for a function of this orientation to transfer in this direction. */
export function prepared(call: Call, given: Stream, orientation: Orientation, now: "input" | "output"): Stream {
  const stream = oriented(call, given, orientation);
  if (stream.orientation !== orientation) {
    const other = orientation === "byte" ? "wide" : "byte";
    throw undefinedBehaviour("stream-orientation", {
      ...useOf(call, stream),
      orientation: other,
      since: stream.orientedAt?.value,
    });
  }
  checkBuffer(call, stream, false);
  if (!(now === "input" ? stream.mode.readable : stream.mode.writable)) return stream;
  checkPositionKept(call, stream);
  if (!stream.mode.readable || !stream.mode.writable || stream.direction === now) return stream;
  const opposite = now === "input" ? "output" : "input";
  if (stream.direction === opposite) {
    tolerate(call, "stream-direction", { ...useOf(call, stream), now, since: stream.directedAt?.value });
  }
  return updated(call, withoutPushedBack(call, stream), { direction: now, directedAt: forReport(call.location) });
}

export function checkPositionKept(call: Call, stream: Stream): void {
  if (stream.positionLostBy === null) return;
  const facts = { ...useOf(call, stream), cause: { errorIn: stream.positionLostBy } };
  const clause = stream.positionLostBy.startsWith("fread") ? "7.21.8.1p2" : "7.21.8.2p2";
  throw undefinedBehaviour("indeterminate-file-position", facts, { clause });
}

/** Writes all of the data, or says why it cannot. A function of streams cannot wait, or run a signal's handler. */
export function writeWhole(call: Call, open: OpenFile | null, data: Data, wide = false): ErrorName | null {
  if (!open || !canWrite(open)) return "EBADF";
  const count = writeTo(call, open, data, wide);
  if (count === data.length) return null;
  if (count !== "broken") throw unsupported(`filling a pipe with \`${call.name}\``);
  const signal = numberOf("SIGPIPE");
  if (isBlocked(call, signal)) generate(call, signal, "user");
  else if (!isIgnored(call, signal)) throw unsupported(`\`SIGPIPE\` from \`${call.name}\``);
  return "EPIPE";
}

/** Writes to a prepared stream. False after a write error. */
export function send(call: Call, stream: Stream, data: Data): boolean {
  const open = stream.mode.writable ? openFileUnder(call, stream) : null;
  if (open && stream.memory) writeThrough(call, stream.memory, open, data);
  const error = writeWhole(call, open, data, stream.orientation === "wide");
  if (error === null) return true;
  setErrno(call, error);
  updated(call, stream, { error: true });
  return false;
}

/** The input of one call from a prepared stream. It asks the device for more only when a byte is needed. */
export class Reader {
  /** Whether a read error or an encoding error has occurred. */
  failed = false;
  private readonly open: OpenFile | null;
  private pushedBack: ByteString;
  private atEnd: boolean;
  /** `window` holds the bytes from `start` on; those from `index` up to `limit` are yet to be read. */
  private window: Data = "";
  private start: number;
  private index = 0;
  private limit = 0;

  constructor(
    private readonly call: Call,
    private readonly stream: Stream,
  ) {
    this.pushedBack = stream.pushedBack;
    this.atEnd = stream.endOfFile;
    this.open = stream.mode.readable ? openFileUnder(call, stream) : null;
    this.start = this.open?.kind === "input" ? call.get(INPUT_POSITION) : (this.open?.position ?? 0);
  }

  /** The next byte, which stays unread, or `EOF`. */
  peek(): number {
    if (this.pushedBack !== "") return this.pushedBack.charCodeAt(0);
    if (this.index === this.limit && !this.refill()) return EOF;
    if (typeof this.window === "string") return this.window.charCodeAt(this.index);
    return asNumbers(this.call, slice(this.window, this.index, this.index + 1)).charCodeAt(0);
  }

  /** Passes the byte that `peek` gave. */
  advance(): void {
    if (this.pushedBack !== "") this.pushedBack = this.pushedBack.slice(1);
    else this.index++;
  }

  next(): number {
    const byte = this.peek();
    if (byte !== EOF) this.advance();
    return byte;
  }

  pushBack(bytes: ByteString): void {
    this.pushedBack = bytes + this.pushedBack;
  }

  /** At most `most` bytes, up to and including `delimiter`. */
  line(most: number, delimiter: number): ByteString {
    let line = "";
    while (line.length < most) {
      const byte = this.next();
      if (byte === EOF) break;
      line += String.fromCharCode(byte);
      if (byte === delimiter) break;
    }
    return line;
  }

  /** The next `most` bytes as they were written, or those up to the end. */
  take(most: number): Data {
    const parts: Data[] = [this.pushedBack.slice(0, most)];
    this.pushedBack = this.pushedBack.slice(most);
    for (let left = most - parts[0].length; left > 0 && (this.index < this.limit || this.refill()); ) {
      const part = slice(this.window, this.index, Math.min(this.index + left, this.limit));
      parts.push(part);
      this.index += part.length;
      left -= part.length;
    }
    return joined(parts);
  }

  fail(error: ErrorName): void {
    setErrno(this.call, error);
    this.failed = true;
  }

  /** Why there is no more to read. */
  shortfall(): Shortfall {
    if (this.failed || !this.atEnd) return { kind: "error" };
    return endOfInput(this.open, this.start + this.index);
  }

  /** Records in the stream what has been read. */
  finish(): Stream {
    const { call, stream, pushedBack, atEnd } = this;
    this.settle();
    if (pushedBack === stream.pushedBack && !atEnd && !this.failed) return stream;
    const direction = atEnd && stream.direction === "input" ? "input to the end" : stream.direction;
    return updated(call, stream, {
      pushedBack,
      direction,
      endOfFile: atEnd,
      error: stream.error || this.failed,
    });
  }

  private settle(): void {
    const { call, open } = this;
    const position = this.start + this.index;
    if (open?.kind === "file") moveTo(call, open, position);
    else if (open?.kind === "pipe" && position > 0) takeFromPipe(call, open.node, position);
    else if (open?.kind === "input" && position !== call.get(INPUT_POSITION)) call.set(INPUT_POSITION, position);
  }

  /** 7.21.7.1p2: nothing is read while the end-of-file indicator is set. */
  private refill(): boolean {
    const { call, open } = this;
    if (!open || !canRead(open)) this.fail("EBADF");
    else if (open.kind === "folder") this.fail("EISDIR");
    if (!open || this.failed || this.atEnd) return false;
    const position = this.start + this.index;
    if (open.kind === "file") this.openWindow(open.node, position);
    else if (open.kind === "input") this.show(inputAt(call, position), position);
    else if (open.kind === "zero") this.showZeros(position);
    else if (open.kind === "pipe") this.showPipe(open, position);
    this.atEnd = this.index === this.limit && !this.failed;
    return this.index < this.limit;
  }

  private show(window: Data, position: number): void {
    this.window = window;
    this.start = position;
    this.index = 0;
    this.limit = window.length;
  }

  private showZeros(position: number): void {
    if (position >= MOST_ZEROS)
      throw new Incomplete(`\`${this.call.name}\` would read more than ${MOST_ZEROS} bytes of \`/dev/zero\``);
    this.show("\0".repeat(CHUNK), position);
  }

  private showPipe({ node, access }: OpenFile, position: number): void {
    const { data, hasWriter } = pipeAt(this.call, node);
    this.show(slice(data, position, position + CHUNK), position);
    if (this.limit > 0 || !hasWriter) return;
    if (!access.nonblocking) throw new EmptyPipe(this.call.name, position <= PIPE_CAPACITY - PIPE_BUF);
    this.fail("EAGAIN");
  }

  private openWindow(file: number, position: number): void {
    const { call } = this;
    const { content, spoiled } = fileAt(call, file);
    if (position >= lengthOf(content)) return;
    if (this.stream.memory?.kind === "fixed") {
      // One byte at a time, since the program may change the array between two reads.
      this.show(simplified(call.readBytes(this.stream.memory.array.plus(position), 1)), position);
      return;
    }
    this.window = chunkAt(content, position);
    this.index = position % CHUNK;
    this.start = position - this.index;
    this.limit = this.window.length;
    const ahead = spoiled.find((range) => range.end > position);
    if (!ahead) return;
    if (ahead.start > position) this.limit = Math.min(this.limit, ahead.start - this.start);
    else tolerate(call, "overwritten-wide-file", { ...useOf(call, this.stream), position });
  }
}
