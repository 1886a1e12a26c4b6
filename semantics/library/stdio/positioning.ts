/** File positioning (7.21.9). Only files have positions: the standard streams behave as pipes. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { PositionFault } from "../../catalogue/streams.js";
import { unsupported } from "../../diagnostics.js";
import { type ErrorName, setErrno } from "../errno.js";
import { POSIX } from "../features.js";
import { type Call, define } from "../interface.js";
import { checkBuffer } from "./buffering.js";
import { lengthOf } from "./file-content.js";
import { fileAt, recordTold, type Teller, wasTold } from "./file-system.js";
import { contentLength } from "./memory-streams.js";
import { type Stream, streamOf, updated, useOf } from "./stream.js";
import { checkPositionKept } from "./transfer.js";

export const WHENCE = { SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2 };

/** An `fpos_t` is a position and the number of its file, counted from 1 so that one full of zeros is never valid. */
export const FPOS_T = "typedef struct { long long __position, __file; } fpos_t;";

export function failure(call: Call, error: ErrorName): -1 {
  setErrno(call, error);
  return -1;
}

/** Why a stream has no positions, or null if it has. */
function obstacle({ device }: Stream): ErrorName | null {
  if (typeof device === "number" || device === "null") return null;
  return device === "closed" ? "EBADF" : "ESPIPE";
}

/** 7.21.7.10p5: each byte pushed back takes the indicator one step back. In a text stream that may be below 0. */
function indicator(call: Call, stream: Stream): number {
  checkPositionKept(call, stream);
  const position = stream.position - stream.pushedBack.length;
  if (position >= 0 || !stream.mode.binary || stream.orientation === "wide") return position;
  throw undefinedBehaviour("indeterminate-file-position", { ...useOf(call, stream), cause: "ungetc" });
}

function tell(call: Call, stream: Stream, teller: Teller): number {
  const error = obstacle(stream);
  if (error) return failure(call, error);
  const position = indicator(call, stream);
  if (position < 0) return failure(call, "EINVAL");
  if (teller === "ftell" && position >= 2 ** (call.types.long.width - 1)) return failure(call, "EOVERFLOW");
  if (typeof stream.device === "number") recordTold(call, stream.device, teller, position);
  return position;
}

/** 7.21.9.2p5, 7.21.9.3p3. */
function moveTo(call: Call, stream: Stream, position: number): number {
  if (position < 0 || position > Number.MAX_SAFE_INTEGER) return failure(call, "EINVAL");
  if (stream.memory?.kind === "fixed" && position > stream.memory.size) return failure(call, "EINVAL");
  if (stream.memory && position > contentLength(call, stream))
    throw unsupported("seeking past the end of a stream on memory");
  checkBuffer(call, stream, false);
  updated(call, stream, {
    position: stream.device === "null" ? 0 : position,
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
  if (call.allows("invalid-file-position")) return;
  throw undefinedBehaviour("invalid-file-position", { ...useOf(call, stream), fault }, { clause });
}

function fseek(call: Call, file: Pointer, distance: Integer, whence: number): number {
  const stream = streamOf(call, file);
  const { device } = stream;
  const offset = Number(distance);
  const error = Object.values(WHENCE).includes(whence) ? obstacle(stream) : "EINVAL";
  if (error) return failure(call, error);
  if (typeof device !== "number") return moveTo(call, stream, 0);
  if (offset !== 0 && !stream.mode.binary && !(whence === WHENCE.SEEK_SET && wasTold(call, device, "ftell", offset))) {
    const kind = whence === WHENCE.SEEK_SET ? "offset-not-told" : "relative-offset";
    rejectPosition(call, stream, { kind, offset: distance }, "7.21.9.2p4");
  }
  if (whence === WHENCE.SEEK_SET) return moveTo(call, stream, offset);
  const base = whence === WHENCE.SEEK_CUR ? indicator(call, stream) : lengthOf(fileAt(call, device).content);
  return moveTo(call, stream, base + offset);
}

function ftell(call: Call, file: Pointer): number {
  return tell(call, streamOf(call, file), "ftell");
}

function rewind(call: Call, file: Pointer): undefined {
  fseek(call, file, 0, WHENCE.SEEK_SET);
  updated(call, streamOf(call, file), { error: false });
}

function fileMark({ device }: Stream): number {
  return typeof device === "number" ? device + 1 : -1;
}

function fgetpos(call: Call, file: Pointer, saved: Pointer): number {
  const stream = streamOf(call, file);
  const member = call.types["long long"];
  call.check(saved, 2 * member.size, "write");
  const position = tell(call, stream, "fgetpos");
  if (position < 0) return -1;
  call.store(member, saved, position);
  call.store(member, saved.plus(member.size), fileMark(stream));
  return 0;
}

function fsetpos(call: Call, file: Pointer, saved: Pointer): number {
  const stream = streamOf(call, file);
  const { device } = stream;
  const member = call.types["long long"];
  const position = Number(call.load(member, saved));
  const sameFile = call.load(member, saved.plus(member.size)) === fileMark(stream);
  if (!sameFile || (typeof device === "number" && !wasTold(call, device, "fgetpos", position))) {
    rejectPosition(call, stream, { kind: "not-saved", object: call.describe(saved) }, "7.21.9.3p2");
  }
  const error = obstacle(stream);
  return error ? failure(call, error) : moveTo(call, stream, position);
}

export const POSITIONING_FUNCTIONS = [
  define("int fgetpos(FILE *, fpos_t *)", fgetpos),
  define("int fseek(FILE *, long, int)", fseek),
  define("int fsetpos(FILE *, const fpos_t *)", fsetpos),
  define("long ftell(FILE *)", ftell),
  define("void rewind(FILE *)", rewind),
  define("int fseeko(FILE *, long, int)", fseek, POSIX),
  define("long ftello(FILE *)", ftell, POSIX),
];
