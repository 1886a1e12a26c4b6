/**
 * Buffers (7.21.5.2, 7.21.5.5, 7.21.5.6). Every character is delivered at once, so a buffer holds nothing; what is
 * left of buffering is the rules that a program must keep for the sake of libraries that do buffer.
 */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import { forReport } from "../../remark.js";
import { followsPosix, POSIX } from "../features.js";
import { isSeekable } from "../files/descriptors.js";
import { type Call, define } from "../interface.js";
import { published } from "./memory-streams.js";
import {
  EOF,
  fileOf,
  openFileUnder,
  openStreams,
  type Stream,
  streamOf,
  updated,
  useOf,
  withoutPushedBack,
} from "./stream.js";

export const BUFSIZ = 8192;
export const BUFFERING = { _IOFBF: 0, _IOLBF: 1, _IONBF: 2 };

/** The buffer must outlive the stream. A thorough check also finds the program's stores to it, at a cost of its size. */
export function checkBuffer(call: Call, stream: Stream, thorough: boolean): void {
  if (!stream.buffer) return;
  const { array, size, lentAt } = stream.buffer;
  const ended = !call.isAlive(array.block);
  if (!ended && !(thorough && call.readBytes(array, size).known.some((mask) => mask !== 0))) return;
  const places = { lent: lentAt.value, end: ended ? call.endOf(array.block) : null };
  tolerate(call, "stream-buffer-misuse", {
    ...useOf(call, stream),
    buffer: call.describe(array),
    ended,
    ...places,
  });
}

function setvbuf(call: Call, file: Pointer, array: Pointer, mode: number, size: Integer): number {
  const stream = streamOf(call, file);
  if (!stream.fresh) {
    tolerate(call, "late-setvbuf", { ...useOf(call, stream), used: stream.orientedAt?.value });
  }
  if (!Object.values(BUFFERING).includes(mode)) return EOF;
  const lent = !array.isNull && mode !== BUFFERING._IONBF && size !== 0;
  if (lent) call.fill(array, Number(size), null);
  updated(call, stream, {
    fresh: false,
    buffer: lent ? { array, size: Number(size), lentAt: forReport(call.location) } : null,
  });
  return 0;
}

function setbuf(call: Call, file: Pointer, array: Pointer): undefined {
  setvbuf(call, file, array, array.isNull ? BUFFERING._IONBF : BUFFERING._IOFBF, BUFSIZ);
}

function lastRead({ mode, direction }: Stream): boolean {
  return !mode.writable || direction === "input" || direction === "input to the end";
}

function flush(call: Call, stream: Stream): void {
  checkBuffer(call, stream, true);
  updated(call, stream, { direction: null, directedAt: null, memory: published(call, stream, false) });
}

export function fflush(call: Call, file: Pointer): number {
  if (file.isNull) {
    for (const stream of openStreams(call)) if (!lastRead(stream)) flush(call, streamOf(call, fileOf(call, stream)));
    return 0;
  }
  let stream = streamOf(call, file);
  if (lastRead(stream)) {
    const open = openFileUnder(call, stream);
    const seeks = open !== null && isSeekable(open);
    // POSIX defines it only for a file that can be positioned.
    if (!(seeks && followsPosix(call))) {
      const facts = { ...useOf(call, stream), update: stream.mode.writable, since: stream.directedAt?.value };
      tolerate(call, "flush-of-input", facts);
    }
    if (seeks) stream = withoutPushedBack(call, stream);
  }
  flush(call, updated(call, stream, { fresh: false }));
  return 0;
}

/** 7.22.4.4p4: `exit` flushes and closes every stream. */
export function closeStreams(call: Call): void {
  for (const stream of openStreams(call)) checkBuffer(call, stream, true);
}

export const BUFFERING_FUNCTIONS = [
  define("int fflush(FILE *)", fflush),
  define("void setbuf(FILE *, char *)", setbuf),
  define("int setvbuf(FILE *, char *, int, size_t)", setvbuf),
  define(
    "void setlinebuf(FILE *)",
    (call: Call, file: Pointer) => void setvbuf(call, file, NULL, BUFFERING._IOLBF, 0),
    POSIX,
  ),
];
