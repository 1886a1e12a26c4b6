/** Operations on files (7.21.4), and opening and closing them (7.21.5). */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { StreamIdentity } from "../../catalogue/streams.js";
import { unsupported } from "../../diagnostics.js";
import { requireNonNull } from "../arguments.js";
import { NARROW } from "../characters.js";
import { followsPosix, POSIX } from "../features.js";
import {
  AT_FDCWD,
  accessFor,
  close,
  duplicate,
  moveTo,
  openExisting,
  openFileAt,
  openFileOf,
  openNameless,
  openNode,
  openPath,
  type Request,
  releaseOpenFile,
  setAccess,
} from "../files/descriptors.js";
import { remove, renameat } from "../files/names.js";
import { createNode } from "../files/nodes.js";
import { resize, sizeOfFile } from "../files/regular.js";
import { TEMPORARY_NAME_FUNCTIONS } from "../files/temporary.js";
import type { Call } from "../interface.js";
import { attempt, Refusal, refusable } from "../refusal.js";
import { checkBuffer } from "./buffering.js";
import { published } from "./memory-streams.js";
import {
  addStream,
  type Channel,
  freeSlot,
  type Memory,
  type Mode,
  newStream,
  openFileUnder,
  removeStream,
  type Stream,
  streamOf,
  updated,
} from "./stream.js";

interface StreamRequest extends Request {
  readonly mode: Mode;
}

const ISO_MODE = /^(?:[ra](?:\+b?|b\+?)?|w(?:\+b?|b\+?)?x?)$/;
/** glibc's manual adds `c`, `e` and `m`, and lets the letters after the first come in any order. */
const GNU_MODE = /^[rwa](?:([+bcemx])(?!.*\1))*$/;

/** 7.21.5.3p3. Null for a mode that even glibc refuses. */
function requestOf(call: Call, string: Pointer): StreamRequest | null {
  const text = NARROW.read(call, string);
  if (!(followsPosix(call) ? GNU_MODE : ISO_MODE).test(text)) {
    tolerate(call, "invalid-open-mode", { function: call.name, mode: text });
  }
  if (!/^[rwa]/.test(text)) return null;
  const [first] = text;
  const update = text.includes("+");
  const [readable, writable, appending] = [first === "r" || update, first !== "r" || update, first === "a"];
  return {
    mode: { readable, writable, binary: text.includes("b") },
    access: { ...accessFor(readable, writable), appending },
    creates: first === "r" ? undefined : 0o666,
    truncates: first === "w",
    exclusive: text.includes("x"),
    closeOnExec: text.includes("e"),
  };
}

function valid(request: StreamRequest | null): StreamRequest {
  if (!request) throw new Refusal("EINVAL");
  return request;
}

/** 7.21.3p1 leaves this open: as in glibc, "a" starts at the end, and "a+" at the beginning. */
function startAppending(call: Call, descriptor: number, { access }: Request): void {
  const open = openFileOf(call, descriptor);
  if (access.appending && !access.readable && open.kind === "file") moveTo(call, open, sizeOfFile(call, open.node));
}

/** A stream cannot be on a folder. */
function streamable(call: Call, descriptor: number, request: Request): number {
  if (openFileOf(call, descriptor).kind === "folder") {
    close(call, descriptor);
    throw new Refusal("EISDIR");
  }
  startAppending(call, descriptor, request);
  return descriptor;
}

function added(call: Call, descriptor: number, identity: StreamIdentity, mode: Mode): Pointer {
  return addStream(call, newStream(freeSlot(call), { descriptor }, identity, mode));
}

/** 7.21.5.3p4-6. */
function fopen(call: Call, string: Pointer, mode: Pointer): Pointer {
  const name = NARROW.read(call, string);
  const request = valid(requestOf(call, mode));
  return added(call, streamable(call, openPath(call, name, request), request), { kind: "named", name }, request.mode);
}

function tmpfile(call: Call): Pointer {
  const descriptor = openNameless(call, { access: accessFor(true, true) });
  return added(call, descriptor, { kind: "temporary" }, { readable: true, writable: true, binary: true });
}

function openOnMemory(call: Call, { access }: Request, memory: Memory, length: number): Pointer {
  const node = createNode(call, "file", 0);
  const open = openNode(call, node, access);
  if (length > 0) resize(call, node, length);
  if (access.appending) moveTo(call, openFileAt(call, open), length);
  const mode = { readable: access.readable, writable: access.writable, binary: true };
  return addStream(call, { ...newStream(freeSlot(call), { open }, { kind: "memory" }, mode), memory });
}

function fmemopen(call: Call, given: Pointer, capacity: Integer, mode: Pointer): Pointer {
  const request = valid(requestOf(call, mode));
  if (given.isNull) throw unsupported("`fmemopen` without an array");
  const [array, size] = [given.widened(), Number(capacity)];
  const { readable, writable, appending } = request.access;
  call.check(array, size, writable ? "write" : "read");
  if (request.truncates && readable && size > 0) call.writeString(array, "\0");
  const length = appending ? call.readString(array, size).length : request.truncates ? 0 : size;
  return openOnMemory(call, request, { kind: "fixed", array, size }, length);
}

function openMemoryStream(call: Call, arrayAt: Pointer, sizeAt: Pointer): Pointer {
  requireNonNull(call, arrayAt, "arrayPlace");
  requireNonNull(call, sizeAt, "sizePlace");
  return openOnMemory(call, { access: accessFor(false, true) }, { kind: "growing", arrayAt, sizeAt, array: NULL }, 0);
}

function fdopen(call: Call, descriptor: number, mode: Pointer): Pointer {
  const request = valid(requestOf(call, mode));
  const open = openFileOf(call, descriptor);
  const { readable, writable, appending } = request.access;
  if ((readable && !open.access.readable) || (writable && !open.access.writable)) throw new Refusal("EINVAL");
  if (appending && !open.access.appending) {
    setAccess(call, open, { appending });
    startAppending(call, descriptor, request);
  }
  // To POSIX, whose function this is, every stream is a binary one.
  return added(call, descriptor, { kind: "descriptor" }, { ...request.mode, binary: true });
}

function closeChannel(call: Call, channel: Channel): 0 {
  if (!channel) throw new Refusal("EBADF");
  if ("descriptor" in channel) return close(call, channel.descriptor);
  releaseOpenFile(call, channel.open);
  return 0;
}

function fclose(call: Call, file: Pointer): number {
  const stream = streamOf(call, file);
  checkBuffer(call, stream, true);
  published(call, stream, true);
  removeStream(call, stream, file);
  return closeChannel(call, stream.channel);
}

/** As in glibc, the stream keeps the number of its descriptor. */
function reopened(call: Call, old: Stream, name: string | null, request: StreamRequest): Stream {
  const open = openFileUnder(call, old);
  if (name === null && !open) throw new Refusal("EBADF");
  let descriptor = streamable(
    call,
    name === null && open ? openExisting(call, open.node, request) : openPath(call, name ?? "", request),
    request,
  );
  if (old.channel && "open" in old.channel) closeChannel(call, old.channel);
  else if (old.channel && old.channel.descriptor !== descriptor) {
    duplicate(call, descriptor, old.channel.descriptor, request.closeOnExec ?? false);
    close(call, descriptor);
    descriptor = old.channel.descriptor;
  }
  const known = old.identity.value;
  return newStream(
    old.slot,
    { descriptor },
    name === null || known.kind === "standard" ? known : { kind: "named", name },
    request.mode,
  );
}

/** 7.21.5.4. After a failure the file is closed; as in glibc, the `FILE` object lasts until `fclose`. */
function freopen(call: Call, string: Pointer, mode: Pointer, file: Pointer): Pointer {
  const old = streamOf(call, file);
  const request = requestOf(call, mode);
  checkBuffer(call, old, true);
  const name = string.isNull ? null : NARROW.read(call, string);
  const stream = attempt(call, null, () => reopened(call, old, name, valid(request)));
  if (!stream && openFileUnder(call, old)) closeChannel(call, old.channel);
  updated(call, old, { ...(stream ?? newStream(old.slot, null, old.identity.value, old.mode)), locked: old.locked });
  return stream ? file : NULL;
}

function fileno(call: Call, file: Pointer): number {
  const { channel } = streamOf(call, file);
  if (!channel || "open" in channel) throw new Refusal("EBADF");
  return channel.descriptor;
}

export const ACCESS_FUNCTIONS = [
  refusable("int remove(const char *)", remove, {}),
  refusable(
    "int rename(const char *, const char *)",
    (call: Call, from: Pointer, to: Pointer) => renameat(call, AT_FDCWD, from, AT_FDCWD, to),
    {},
  ),
  refusable("FILE *tmpfile(void)", tmpfile, {}),
  ...TEMPORARY_NAME_FUNCTIONS,
  refusable("int fclose(FILE *)", fclose, {}),
  refusable("FILE *fopen(const char *, const char *)", fopen, {}),
  refusable("FILE *freopen(const char *, const char *, FILE *)", freopen, {}),
  refusable("int renameat(int, const char *, int, const char *)", renameat, POSIX),
  refusable("FILE *fdopen(int, const char *)", fdopen, POSIX),
  refusable("FILE *fmemopen(void *, size_t, const char *)", fmemopen, POSIX),
  refusable("FILE *open_memstream(char **, size_t *)", openMemoryStream, POSIX),
  refusable("int fileno(FILE *)", fileno, POSIX),
];
