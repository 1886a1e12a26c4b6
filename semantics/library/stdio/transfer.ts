/** Moving bytes through a stream (7.21.3p11-12): all input goes through a `Reader`, and all output through `send`. */

import type { Bytes } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { forReport } from "../../remark.js";
import { setErrno } from "../errno.js";
import type { ByteString, Call, Cell } from "../interface.js";
import { checkBuffer } from "./buffering.js";
import { CHUNK, chunkAt, type Data, joined, lengthOf, simplified, slice, stringOf } from "./file-content.js";
import { fileAt, writeFile } from "./file-system.js";
import { writeThrough } from "./memory-streams.js";
import { EOF, moved, type Orientation, oriented, type Stream, streamWithDescriptor, updated, useOf } from "./stream.js";

/** How much of the standard input has been taken, through whichever stream or descriptor. */
const INPUT_POSITION: Cell<number> = { name: "standard input", initial: 0 };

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
  if (stream.direction === opposite && !call.allows("stream-direction")) {
    throw undefinedBehaviour("stream-direction", { ...useOf(call, stream), now, since: stream.directedAt?.value });
  }
  const position = Math.max(stream.position - stream.pushedBack.length, 0);
  return updated(call, stream, { direction: now, directedAt: forReport(call.location), position, pushedBack: "" });
}

export function checkPositionKept(call: Call, stream: Stream): void {
  if (stream.positionLostBy === null) return;
  const facts = { ...useOf(call, stream), cause: { errorIn: stream.positionLostBy } };
  const clause = stream.positionLostBy.startsWith("fread") ? "7.21.8.1p2" : "7.21.8.2p2";
  throw undefinedBehaviour("indeterminate-file-position", facts, { clause });
}

export function canRead({ mode, device }: Stream): boolean {
  return mode.readable && device !== "closed" && device !== "stdout" && device !== "stderr";
}

function canWrite({ mode, device }: Stream): boolean {
  return mode.writable && device !== "closed" && device !== "stdin";
}

/** Writes to a prepared stream. False after a write error. */
export function send(call: Call, stream: Stream, data: Data): boolean {
  if (!canWrite(stream)) {
    setErrno(call, "EBADF");
    updated(call, stream, { error: true });
    return false;
  }
  const { device } = stream;
  if (data.length === 0) return true;
  if (typeof device === "number") {
    const position = stream.mode.appending ? lengthOf(fileAt(call, device).content) : stream.position;
    if (stream.memory) writeThrough(call, stream, position, data);
    writeFile(call, device, position, data, stream.orientation === "wide");
    moved(call, stream, position + data.length);
  } else if (device !== "null") {
    call.output(device === "stdout" ? 1 : 2, typeof data === "string" ? data : asNumbers(call, data));
  }
  return true;
}

/** As POSIX's `write`, which pays no heed to orientation or direction. False after an error. */
export function sendToDescriptor(call: Call, descriptor: number, data: Data): boolean {
  const stream = streamWithDescriptor(call, descriptor);
  if (stream && canWrite(stream)) return send(call, stream, data);
  setErrno(call, "EBADF");
  return false;
}

/** Outside memory a byte is some number: a pointer shows its address, and an indeterminate bit is taken as 0. */
function asNumbers(call: Call, { data, known, pointers }: Bytes): ByteString {
  const { pointer: layout, endian } = call.target;
  let indeterminate = false;
  const numbers = data.map((byte, index) => {
    const pointer = pointers?.[index];
    if (!pointer) {
      indeterminate ||= known[index] !== 0xff;
      return byte;
    }
    const significance = endian === "little" ? byte - 1 : layout.size - byte;
    return Number(BigInt.asUintN(8, BigInt(call.addressOf(pointer)) >> BigInt(8 * significance)));
  });
  if (indeterminate) call.warn(`\`${call.name}\` transfers indeterminate bytes, which are taken as zero`);
  return stringOf(numbers);
}

/** The input of one call from a prepared stream. It asks the device for more only when a byte is needed. */
export class Reader {
  /** Whether a read error or an encoding error has occurred. */
  failed = false;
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
    this.start = stream.device === "stdin" ? call.get(INPUT_POSITION) : stream.position;
  }

  /** The next byte, which stays unread, or `EOF`. */
  peek(): number {
    if (this.pushedBack !== "") return this.pushedBack.charCodeAt(0);
    if (this.index === this.limit && !this.refill()) return EOF;
    if (typeof this.window === "string") return this.window.charCodeAt(this.index);
    const byte = slice(this.window, this.index, this.index + 1);
    return (typeof byte === "string" ? byte : asNumbers(this.call, byte)).charCodeAt(0);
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

  fail(error: "EBADF" | "EILSEQ"): void {
    setErrno(this.call, error);
    this.failed = true;
  }

  /** Records in the stream what has been read. */
  finish(): Stream {
    const { call, stream, pushedBack, atEnd } = this;
    const position = this.settle();
    if (pushedBack === stream.pushedBack && !atEnd && !this.failed) return moved(call, stream, position);
    const direction = atEnd && stream.direction === "input" ? "input to the end" : stream.direction;
    return updated(call, stream, {
      position,
      pushedBack,
      direction,
      endOfFile: atEnd,
      error: stream.error || this.failed,
    });
  }

  /** Records how far the standard input was read, and gives the stream's new position. */
  settle(): number {
    const position = this.start + this.index;
    if (this.stream.device !== "stdin") return position;
    if (position !== this.call.get(INPUT_POSITION)) this.call.set(INPUT_POSITION, position);
    return 0;
  }

  /** 7.21.7.1p2: nothing is read while the end-of-file indicator is set. */
  private refill(): boolean {
    if (!canRead(this.stream)) this.fail("EBADF");
    if (this.failed || this.atEnd) return false;
    const { device } = this.stream;
    const position = this.start + this.index;
    if (typeof device === "number") this.openWindow(device, position);
    else if (device === "stdin") {
      this.window = this.call.surroundings.input(position);
      this.start = position;
      this.index = 0;
      this.limit = this.window.length;
    }
    this.atEnd = this.index === this.limit;
    return !this.atEnd;
  }

  private openWindow(file: number, position: number): void {
    const { call } = this;
    const { content, spoiled } = fileAt(call, file);
    if (position >= lengthOf(content)) return;
    if (this.stream.memory?.kind === "fixed") {
      // One byte at a time, since the program may change the array between two reads.
      this.window = simplified(call.readBytes(this.stream.memory.array.plus(position), 1));
      [this.start, this.index, this.limit] = [position, 0, 1];
      return;
    }
    this.window = chunkAt(content, position);
    this.index = position % CHUNK;
    this.start = position - this.index;
    this.limit = this.window.length;
    const ahead = spoiled.find((range) => range.end > position);
    if (!ahead) return;
    if (ahead.start > position) this.limit = Math.min(this.limit, ahead.start - this.start);
    else if (!call.allows("overwritten-wide-file")) {
      throw undefinedBehaviour("overwritten-wide-file", { ...useOf(call, this.stream), position });
    }
  }
}
