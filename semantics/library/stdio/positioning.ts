/** File positioning (7.21.9). Only files have positions: the standard streams behave as pipes. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { PositionFault } from "../../catalogue/streams.js";
import { unsupported } from "../../diagnostics.js";
import { resultType } from "../arguments.js";
import { followsPosix, POSIX } from "../features.js";
import { isSeekable, moveTo, type OpenFile } from "../files/descriptors.js";
import { WHENCE } from "../files/flags.js";
import { recordTold, sizeOfFile, type Teller, wasTold } from "../files/regular.js";
import { type Call, define } from "../interface.js";
import { attempt, Refusal, refusable } from "../refusal.js";
import { checkBuffer } from "./buffering.js";
import { openFileUnder, type Stream, streamOf, updated, useOf } from "./stream.js";
import { checkPositionKept } from "./transfer.js";

/** An `fpos_t` is a position and the number of its file, counted from 1 so that one full of zeros is never valid. */
export const FPOS_T = "typedef struct { long long __position, __file; } fpos_t;";

/** The open file of a stream, which must have positions. */
function seekable(call: Call, stream: Stream): OpenFile {
  const open = openFileUnder(call, stream);
  if (!open) throw new Refusal("EBADF");
  if (!isSeekable(open)) throw new Refusal("ESPIPE");
  return open;
}

/** 7.21.7.10p5: each byte pushed back takes the indicator one step back. In a text stream that may be below 0. */
function indicator(call: Call, stream: Stream, open: OpenFile): number {
  checkPositionKept(call, stream);
  const position = open.position - stream.pushedBack.length;
  if (position >= 0 || !stream.mode.binary || stream.orientation === "wide") return position;
  throw undefinedBehaviour("indeterminate-file-position", { ...useOf(call, stream), cause: "ungetc" });
}

function tell(call: Call, stream: Stream, teller: Teller): number {
  const open = seekable(call, stream);
  const position = indicator(call, stream, open);
  if (position < 0) throw new Refusal("EINVAL");
  if (teller === "ftell" && !fits(position, resultType(call) as IntegerType)) throw new Refusal("EOVERFLOW");
  if (open.kind === "file") recordTold(call, open.node, teller, position);
  return position;
}

/** 7.21.9.2p5, 7.21.9.3p3. */
function reposition(call: Call, stream: Stream, open: OpenFile, position: number): number {
  if (position < 0 || position > Number.MAX_SAFE_INTEGER) throw new Refusal("EINVAL");
  if (stream.memory?.kind === "fixed" && position > stream.memory.size) throw new Refusal("EINVAL");
  if (stream.memory && position > sizeOfFile(call, open.node))
    throw unsupported("seeking past the end of a stream on memory");
  checkBuffer(call, stream, false);
  moveTo(call, open, position);
  updated(call, stream, {
    positionLostBy: null,
    pushedBack: "",
    endOfFile: false,
    direction: null,
    directedAt: null,
    fresh: false,
  });
  return 0;
}

/** Returns only if positions that were never told are allowed. */
function rejectPosition(call: Call, stream: Stream, fault: PositionFault, clause: string): void {
  tolerate(call, "invalid-file-position", { ...useOf(call, stream), fault }, { clause });
}

/** `counts` says that, as in POSIX, a position in a text stream is a number of bytes too. */
function seek(call: Call, file: Pointer, distance: Integer, whence: number, counts: boolean): number {
  const stream = streamOf(call, file);
  const offset = Number(distance);
  if (!Object.values(WHENCE).includes(whence)) throw new Refusal("EINVAL");
  const open = seekable(call, stream);
  if (open.kind !== "file") return reposition(call, stream, open, 0);
  const isFree = counts || stream.mode.binary || offset === 0;
  if (!isFree && !(whence === WHENCE.SEEK_SET && wasTold(call, open.node, "ftell", offset))) {
    const kind = whence === WHENCE.SEEK_SET ? "offset-not-told" : "relative-offset";
    rejectPosition(call, stream, { kind, offset: distance }, "7.21.9.2p4");
  }
  if (whence === WHENCE.SEEK_SET) return reposition(call, stream, open, offset);
  const base = whence === WHENCE.SEEK_CUR ? indicator(call, stream, open) : sizeOfFile(call, open.node);
  return reposition(call, stream, open, base + offset);
}

function fseek(call: Call, file: Pointer, distance: Integer, whence: number): number {
  return seek(call, file, distance, whence, followsPosix(call));
}

function fseeko(call: Call, file: Pointer, distance: Integer, whence: number): number {
  return seek(call, file, distance, whence, true);
}

function ftell(call: Call, file: Pointer): number {
  return tell(call, streamOf(call, file), "ftell");
}

function rewind(call: Call, file: Pointer): undefined {
  attempt(call, -1, () => fseek(call, file, 0, WHENCE.SEEK_SET));
  updated(call, streamOf(call, file), { error: false });
}

function fileMark(open: OpenFile | null): number {
  return open?.kind === "file" ? open.node + 1 : -1;
}

function fgetpos(call: Call, file: Pointer, saved: Pointer): number {
  const stream = streamOf(call, file);
  const member = call.types["long long"];
  call.check(saved, 2 * member.size, "write");
  const position = tell(call, stream, "fgetpos");
  call.store(member, saved, position);
  call.store(member, saved.plus(member.size), fileMark(openFileUnder(call, stream)));
  return 0;
}

function fsetpos(call: Call, file: Pointer, saved: Pointer): number {
  const stream = streamOf(call, file);
  const open = openFileUnder(call, stream);
  const member = call.types["long long"];
  const position = Number(call.load(member, saved));
  const sameFile = call.load(member, saved.plus(member.size)) === fileMark(open);
  if (!sameFile || (open?.kind === "file" && !wasTold(call, open.node, "fgetpos", position))) {
    rejectPosition(call, stream, { kind: "not-saved", object: call.describe(saved) }, "7.21.9.3p2");
  }
  return reposition(call, stream, seekable(call, stream), position);
}

export const POSITIONING_FUNCTIONS = [
  refusable("int fgetpos(FILE *, fpos_t *)", fgetpos, {}),
  refusable("int fseek(FILE *, long, int)", fseek, {}),
  refusable("int fsetpos(FILE *, const fpos_t *)", fsetpos, {}),
  refusable("long ftell(FILE *)", ftell, {}),
  define("void rewind(FILE *)", rewind),
  refusable("int fseeko(FILE *, off_t, int)", fseeko, POSIX),
  refusable("off_t ftello(FILE *)", ftell, POSIX),
];
