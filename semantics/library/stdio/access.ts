/** Operations on files (7.21.4), and opening and closing them (7.21.5). */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import { requireNonNull } from "../arguments.js";
import { NARROW } from "../characters.js";
import { type ErrorName, setErrno } from "../errno.js";
import { POSIX } from "../features.js";
import { type ByteString, type Call, type Cell, define, type LibraryObject } from "../interface.js";
import { allocateOrFail, MAY_FAIL } from "../stdlib/allocation.js";
import { checkBuffer } from "./buffering.js";
import { type Data, lengthOf } from "./file-content.js";
import {
  createFile,
  discardIfNameless,
  fileAt,
  fileNamed,
  link,
  normalized,
  obstacleTo,
  truncate,
  unlink,
  writeFile,
} from "./file-system.js";
import { published } from "./memory-streams.js";
import { failure } from "./positioning.js";
import {
  addStream,
  type Device,
  freeSlot,
  type Memory,
  type Mode,
  newStream,
  openStreams,
  removeStream,
  type Stream,
  streamOf,
  streamWithDescriptor,
  updated,
} from "./stream.js";

export const L_TMPNAM = 20;
/** Linux's usual limit on open descriptors. */
const MOST_STREAMS = 1024;

const DEVICES: ReadonlyMap<ByteString, Device> = new Map([
  ["/dev/null", "null"],
  ["/dev/stdin", "stdin"],
  ["/dev/stdout", "stdout"],
  ["/dev/stderr", "stderr"],
]);

interface Request {
  readonly mode: Mode;
  readonly creates: boolean;
  readonly truncates: boolean;
  readonly exclusive: boolean;
}

/** 7.21.5.3p3. Null for a mode that even glibc refuses. */
function requestOf(call: Call, string: Pointer): Request | null {
  const text = NARROW.read(call, string);
  if (!/^(?:[ra](?:\+b?|b\+?)?|w(?:\+b?|b\+?)?x?)$/.test(text) && !call.allows("invalid-open-mode")) {
    throw undefinedBehaviour("invalid-open-mode", { function: call.name, mode: text });
  }
  if (!/^[rwa]/.test(text)) return null;
  const [first] = text;
  const update = text.includes("+");
  const mode = {
    readable: first === "r" || update,
    writable: first !== "r" || update,
    appending: first === "a",
    binary: text.includes("b"),
  };
  return { mode, creates: first !== "r", truncates: first === "w", exclusive: first !== "r" && text.includes("x") };
}

function openFiles(call: Call): number[] {
  return openStreams(call)
    .map(({ device }) => device)
    .filter((device) => typeof device === "number");
}

function discardIfUnreachable(call: Call, device: Device | undefined): void {
  if (typeof device === "number" && !openFiles(call).includes(device)) discardIfNameless(call, device);
}

/** 7.21.5.3p4-6: the stream for a free slot, or why there is none. */
function open(call: Call, slot: number, name: ByteString, request: Request | null): Stream | ErrorName {
  if (!request) return "EINVAL";
  if (slot >= MOST_STREAMS) return "EMFILE";
  const existing = DEVICES.get(normalized(name)) ?? fileNamed(call, name);
  if (existing !== undefined) return request.exclusive ? "EEXIST" : openOn(call, slot, existing, name, request);
  const error = obstacleTo(call, name) ?? (request.creates ? null : "ENOENT");
  if (error) return error;
  const file = createFile(call, openFiles(call));
  link(call, name, file);
  return newStream(slot, file, name, request.mode);
}

function openOn(
  call: Call,
  slot: number,
  device: Device,
  name: ByteString | null,
  { mode, truncates }: Request,
): Stream {
  const stream = newStream(slot, device, name, mode);
  if (typeof device !== "number") return stream;
  if (truncates) truncate(call, device);
  // 7.21.3p1 leaves this open: as in glibc, "a" starts at the end, and "a+" at the beginning.
  return mode.appending && !mode.readable ? { ...stream, position: lengthOf(fileAt(call, device).content) } : stream;
}

function added(call: Call, stream: Stream | ErrorName): Pointer {
  if (typeof stream !== "string") return addStream(call, stream);
  setErrno(call, stream);
  return NULL;
}

function fopen(call: Call, name: Pointer, mode: Pointer): Pointer {
  return added(call, open(call, freeSlot(call), NARROW.read(call, name), requestOf(call, mode)));
}

/** A binary stream on a new file that has no name. */
function openNameless(call: Call, mode: Omit<Mode, "binary">, memory: Memory | null, content: Data = ""): Pointer {
  const slot = freeSlot(call);
  if (slot >= MOST_STREAMS) return added(call, "EMFILE");
  const file = createFile(call, openFiles(call));
  if (content.length > 0) writeFile(call, file, 0, content, false);
  const position = mode.appending ? content.length : 0;
  return added(call, { ...newStream(slot, file, null, { ...mode, binary: true }), memory, position });
}

function tmpfile(call: Call): Pointer {
  return openNameless(call, { readable: true, writable: true, appending: false }, null);
}

function fmemopen(call: Call, given: Pointer, capacity: Integer, mode: Pointer): Pointer {
  const request = requestOf(call, mode);
  if (!request) return added(call, "EINVAL");
  if (given.isNull) throw unsupported("`fmemopen` without an array");
  const [array, size] = [given.widened(), Number(capacity)];
  call.check(array, size, request.mode.writable ? "write" : "read");
  if (request.truncates && request.mode.readable && size > 0) call.writeString(array, "\0");
  const length = request.mode.appending ? call.readString(array, size).length : request.truncates ? 0 : size;
  return openNameless(call, request.mode, { kind: "fixed", array, size }, "\0".repeat(length));
}

function openMemoryStream(call: Call, arrayAt: Pointer, sizeAt: Pointer): Pointer {
  requireNonNull(call, arrayAt, "arrayPlace");
  requireNonNull(call, sizeAt, "sizePlace");
  const mode = { readable: false, writable: true, appending: false };
  return openNameless(call, mode, { kind: "growing", arrayAt, sizeAt, array: NULL });
}

function fdopen(call: Call, descriptor: number, mode: Pointer): Pointer {
  const request = requestOf(call, mode);
  const owner = streamWithDescriptor(call, descriptor);
  if (!owner) return added(call, "EBADF");
  if (typeof owner.device === "number") throw unsupported("`fdopen` of a file that already has a stream");
  const { readable, writable } = owner.mode;
  if (!request || (request.mode.readable && !readable) || (request.mode.writable && !writable))
    return added(call, "EINVAL");
  const slot = freeSlot(call);
  return added(
    call,
    slot >= MOST_STREAMS ? "EMFILE" : { ...newStream(slot, owner.device, null, request.mode), descriptor },
  );
}

/** Every stream on the descriptor fails from now on. */
export function closeDescriptor(call: Call, { descriptor, device }: Stream): void {
  for (const stream of openStreams(call)) {
    if (stream.descriptor === descriptor) updated(call, stream, { device: "closed" });
  }
  discardIfUnreachable(call, device);
}

function fclose(call: Call, file: Pointer): number {
  const stream = streamOf(call, file);
  checkBuffer(call, stream, true);
  published(call, stream);
  removeStream(call, stream, file);
  if (stream.device === "closed") return failure(call, "EBADF");
  closeDescriptor(call, stream);
  return 0;
}

/** 7.21.5.4. After a failure the file is closed; as in glibc, the `FILE` object lasts until `fclose`. */
function freopen(call: Call, name: Pointer, mode: Pointer, file: Pointer): Pointer {
  const old = streamOf(call, file);
  const request = requestOf(call, mode);
  checkBuffer(call, old, true);
  let stream: Stream | ErrorName;
  if (!name.isNull) stream = open(call, old.slot, NARROW.read(call, name), request);
  else if (old.device === "closed") stream = "EBADF";
  else stream = request ? openOn(call, old.slot, old.device, old.name, request) : "EINVAL";
  updated(call, old, typeof stream === "string" ? newStream(old.slot, "closed", old.name, old.mode) : stream);
  discardIfUnreachable(call, old.device);
  return typeof stream === "string" ? added(call, stream) : file;
}

export function remove(call: Call, string: Pointer): number {
  const name = NARROW.read(call, string);
  const file = fileNamed(call, name);
  if (file === undefined) return failure(call, obstacleTo(call, name) ?? "ENOENT");
  unlink(call, name);
  discardIfUnreachable(call, file);
  return 0;
}

function rename(call: Call, oldString: Pointer, newString: Pointer): number {
  const [from, to] = [NARROW.read(call, oldString), NARROW.read(call, newString)];
  const file = fileNamed(call, from);
  if (file === undefined) return failure(call, "ENOENT");
  const error = obstacleTo(call, to);
  if (error) return failure(call, error);
  const replaced = fileNamed(call, to);
  unlink(call, from);
  link(call, to, file);
  discardIfUnreachable(call, replaced);
  return 0;
}

export const TEMPORARY_NAME: LibraryObject = { name: "the result of tmpnam", size: () => L_TMPNAM };
const NAMES_GIVEN: Cell<number> = { name: "tmpnam", initial: 0 };

/** 7.21.4.4p2: a different name each time, and never that of an existing file. */
function unusedName(call: Call, stem: ByteString): ByteString {
  let count = call.get(NAMES_GIVEN);
  let name: ByteString;
  do name = stem + (count++).toString(36).padStart(6, "0");
  while (fileNamed(call, name) !== undefined);
  call.set(NAMES_GIVEN, count);
  return name;
}

function tmpnam(call: Call, given: Pointer): Pointer {
  const array = given.isNull ? call.object(TEMPORARY_NAME) : given;
  call.check(array, L_TMPNAM, "write");
  call.writeString(array, `${unusedName(call, "/tmp/file")}\0`);
  return array;
}

/** POSIX: in `folder` if that exists, and beginning with at most five bytes of `prefix`. */
function tempnam(call: Call, folder: Pointer, prefix: Pointer): Pointer {
  const wanted = folder.isNull ? "" : NARROW.read(call, folder);
  const place = wanted !== "" && obstacleTo(call, `${wanted}/.`) === "EISDIR" ? wanted.replace(/\/+$/, "") : "/tmp";
  const name = unusedName(call, `${place}/${(!prefix.isNull && NARROW.read(call, prefix, 5)) || "file"}`);
  const array = allocateOrFail(call, name.length + 1);
  if (!array.isNull) call.writeString(array, `${name}\0`);
  return array;
}

function fileno(call: Call, file: Pointer): number {
  const { device, descriptor, memory } = streamOf(call, file);
  return device === "closed" || memory ? failure(call, "EBADF") : descriptor;
}

export const ACCESS_FUNCTIONS = [
  define("int remove(const char *)", remove),
  define("int rename(const char *, const char *)", rename),
  define("FILE *tmpfile(void)", tmpfile),
  define("char *tmpnam(char *)", tmpnam),
  define("int fclose(FILE *)", fclose),
  define("FILE *fopen(const char *, const char *)", fopen),
  define("FILE *freopen(const char *, const char *, FILE *)", freopen),
  define("FILE *fdopen(int, const char *)", fdopen, POSIX),
  define("FILE *fmemopen(void *, size_t, const char *)", fmemopen, POSIX),
  define("FILE *open_memstream(char **, size_t *)", openMemoryStream, POSIX),
  define("char *tempnam(const char *, const char *)", tempnam, { ...POSIX, ...MAY_FAIL }),
  define("int fileno(FILE *)", fileno, POSIX),
];
