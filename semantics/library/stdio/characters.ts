/** Character input and output (7.21.7), and POSIX's `getline` and `getdelim`. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { requireNonNull } from "../arguments.js";
import { NARROW, type Text } from "../characters.js";
import { setErrno } from "../errno.js";
import { POSIX } from "../features.js";
import { type ByteString, type Call, define } from "../interface.js";
import { MAY_FAIL, reallocate } from "../stdlib/allocation.js";
import { EOF, type Stream, stdin, stdout, streamOf, updated } from "./stream.js";
import { unitSize, warnIfOverstated, writeText } from "./text.js";
import { prepared, Reader, send } from "./transfer.js";

export const NEWLINE = 10;

export function byteReader(call: Call, file: Pointer): Reader {
  return new Reader(call, prepared(call, streamOf(call, file), "byte", "input"));
}

export function sendBytes(call: Call, file: Pointer, bytes: ByteString): boolean {
  return send(call, prepared(call, streamOf(call, file), "byte", "output"), bytes);
}

function fgetc(call: Call, file: Pointer): number {
  const reader = byteReader(call, file);
  const byte = reader.next();
  reader.finish();
  return byte;
}

/** 7.21.7.2p3, 7.29.3.2p3: the result of `fgets` or `fgetws`, whose array holds `size` characters. */
export function storeLine(call: Call, reader: Reader, array: Pointer, size: number, line: Text): Pointer {
  reader.finish();
  const unit = unitSize(call, typeof line !== "string");
  requireNonNull(call, array, "array");
  call.check(array, 0, "write");
  if (reader.failed) call.fill(array, Math.max(Math.min(size * unit, array.high - array.offset), 0), null);
  if (reader.failed || (line.length === 0 && size !== 1)) {
    call.leftUnfilled(array, size * unit, reader.shortfall());
    return NULL;
  }
  writeText(call, array, line, true);
  return array;
}

function fgets(call: Call, array: Pointer, size: number, file: Pointer): Pointer {
  const reader = byteReader(call, file);
  const result = storeLine(call, reader, array, size, reader.line(size - 1, NEWLINE));
  warnIfOverstated(call, array, size);
  return result;
}

function gets(call: Call, array: Pointer): Pointer {
  const reader = byteReader(call, stdin(call));
  const line = reader.line(Number.POSITIVE_INFINITY, NEWLINE);
  reader.finish();
  if (line === "") {
    call.leftUnfilled(array, array.high - array.offset, reader.shortfall());
    return NULL;
  }
  writeText(call, array, line.endsWith("\n") ? line.slice(0, -1) : line, true);
  return array;
}

function fputc(call: Call, character: number, file: Pointer): number {
  return sendBytes(call, file, String.fromCharCode(character & 0xff)) ? character & 0xff : EOF;
}

function fputs(call: Call, string: Pointer, file: Pointer): number {
  return sendBytes(call, file, NARROW.read(call, string)) ? 1 : EOF;
}

function puts(call: Call, string: Pointer): number {
  const line = `${NARROW.read(call, string)}\n`;
  return sendBytes(call, stdout(call), line) ? Math.min(line.length, 2 ** (call.types.int.width - 1) - 1) : EOF;
}

/** 7.21.7.10: any number of characters can be pushed back onto a prepared stream that is open for reading. */
export function pushBack(call: Call, stream: Stream, bytes: ByteString): boolean {
  if (!stream.mode.readable) return false;
  updated(call, stream, { pushedBack: bytes + stream.pushedBack, endOfFile: false });
  return true;
}

function ungetc(call: Call, character: number, file: Pointer): number {
  const stream = streamOf(call, file);
  if (character === EOF) return EOF;
  const byte = character & 0xff;
  return pushBack(call, prepared(call, stream, "byte", "input"), String.fromCharCode(byte)) ? byte : EOF;
}

/** What glibc's `getdelim` allocates first. */
const FIRST_LINE_SIZE = 120;

function getdelim(call: Call, line: Pointer, capacity: Pointer, delimiter: number, file: Pointer): number {
  const { types } = call;
  const reader = byteReader(call, file);
  if (line.isNull || capacity.isNull) {
    setErrno(call, "EINVAL");
    return -1;
  }
  let array = call.load(types["char *"], line) as Pointer;
  let size = array.isNull ? 0 : Number(call.load(types.size_t, capacity));
  const grow = (wanted: number): boolean => {
    const larger = reallocate(call, array, wanted);
    if (larger.isNull) return false;
    [array, size] = [larger, wanted];
    call.store(types["char *"], line, array);
    call.store(types.size_t, capacity, size);
    return true;
  };
  if (size === 0 && !grow(FIRST_LINE_SIZE)) return -1;
  const text = reader.line(Number.POSITIVE_INFINITY, delimiter & 0xff);
  reader.finish();
  if (text === "") call.leftUnfilled(array, size, reader.shortfall());
  if (text === "" || (text.length >= size && !grow(Math.max(text.length + 1, 2 * size)))) return -1;
  writeText(call, array, text, true);
  return text.length;
}

function getline(call: Call, line: Pointer, capacity: Pointer, file: Pointer): number {
  return getdelim(call, line, capacity, NEWLINE, file);
}

export const CHARACTER_FUNCTIONS = [
  define("int fgetc(FILE *)", fgetc),
  define("char *fgets(char *, int, FILE *)", fgets),
  define("int fputc(int, FILE *)", fputc),
  define("int fputs(const char *, FILE *)", fputs),
  define("int getc(FILE *)", fgetc),
  define("int getchar(void)", (call: Call) => fgetc(call, stdin(call))),
  define("char *gets(char *)", gets, { declaredIf: "__STDC_VERSION__ < 201112L" }),
  define("int putc(int, FILE *)", fputc),
  define("int putchar(int)", (call: Call, character: number) => fputc(call, character, stdout(call))),
  define("int puts(const char *)", puts),
  define("int ungetc(int, FILE *)", ungetc),
  define("ssize_t getdelim(char **, size_t *, int, FILE *)", getdelim, { ...POSIX, ...MAY_FAIL }),
  define("ssize_t getline(char **, size_t *, FILE *)", getline, { ...POSIX, ...MAY_FAIL }),
];
