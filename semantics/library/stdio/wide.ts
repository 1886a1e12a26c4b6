/** The input and output of <wchar.h> (7.29.2, 7.29.3). */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import type { Text } from "../characters.js";
import { setErrno } from "../errno.js";
import { type Call, define, type LibraryFunction } from "../interface.js";
import { encodeCharacter } from "../multibyte.js";
import { NEWLINE, pushBack, storeLine } from "./characters.js";
import { WIDE_FORMATTED_FUNCTIONS } from "./formatted.js";
import { waitingForLock } from "./locks.js";
import { EOF, oriented, stdin, stdout, streamOf } from "./stream.js";
import { readText } from "./text.js";
import { prepared, Reader, send } from "./transfer.js";
import { externalForm, wideSource } from "./wide-stream.js";

/** `EOF` becomes `WEOF`. */
function asWint({ types: { wint_t } }: Call, code: number): Integer {
  return wrap(code, wint_t.width, wint_t.signed);
}

/** At most `most` wide characters, up to and including a new-line. */
function wideLine(call: Call, file: Pointer, most: number): { reader: Reader; line: number[] } {
  const reader = new Reader(call, prepared(call, streamOf(call, file), "wide", "input"));
  const source = wideSource(call, reader);
  const line: number[] = [];
  while (line.length < most && line.at(-1) !== NEWLINE) {
    const code = source.peek();
    if (code === EOF) break;
    source.advance();
    line.push(code);
  }
  return { reader, line };
}

function fgetwc(call: Call, file: Pointer): Integer {
  const { reader, line } = wideLine(call, file, 1);
  reader.finish();
  return asWint(call, line[0] ?? EOF);
}

function fgetws(call: Call, array: Pointer, size: number, file: Pointer): Pointer {
  const { reader, line } = wideLine(call, file, size - 1);
  return storeLine(call, reader, array, size, line);
}

function sendWide(call: Call, file: Pointer, text: Text): boolean {
  return send(call, prepared(call, streamOf(call, file), "wide", "output"), externalForm(call, text));
}

function fputwc(call: Call, character: number, file: Pointer): Integer {
  return asWint(call, sendWide(call, file, [character]) ? character : EOF);
}

function fputws(call: Call, string: Pointer, file: Pointer): number {
  return sendWide(call, file, readText(call, string, true)) ? 1 : EOF;
}

function fwide(call: Call, file: Pointer, mode: number): number {
  const stream = streamOf(call, file);
  const { orientation } = mode === 0 ? stream : oriented(call, stream, mode > 0 ? "wide" : "byte");
  return orientation === null ? 0 : orientation === "wide" ? 1 : -1;
}

function ungetwc(call: Call, character: number, file: Pointer): Integer {
  const given = streamOf(call, file);
  if (character === asWint(call, EOF)) return character;
  const stream = prepared(call, given, "wide", "input");
  const bytes = encodeCharacter(call, character);
  if (bytes === null) setErrno(call, "EILSEQ");
  return bytes !== null && pushBack(call, stream, bytes) ? character : asWint(call, EOF);
}

/** <wchar.h> must declare `struct _IO_FILE` before these. */
export const WIDE_IO_FUNCTIONS: readonly LibraryFunction[] = [
  ...WIDE_FORMATTED_FUNCTIONS,
  define("wint_t fgetwc(struct _IO_FILE *)", fgetwc),
  define("wchar_t *fgetws(wchar_t *, int, struct _IO_FILE *)", fgetws),
  define("wint_t fputwc(wchar_t, struct _IO_FILE *)", fputwc),
  define("int fputws(const wchar_t *, struct _IO_FILE *)", fputws),
  define("int fwide(struct _IO_FILE *, int)", fwide),
  define("wint_t getwc(struct _IO_FILE *)", fgetwc),
  define("wint_t getwchar(void)", (call: Call) => fgetwc(call, stdin(call))),
  define("wint_t putwc(wchar_t, struct _IO_FILE *)", fputwc),
  define("wint_t putwchar(wchar_t)", (call: Call, character: number) => fputwc(call, character, stdout(call))),
  define("wint_t ungetwc(wint_t, struct _IO_FILE *)", ungetwc),
].map(waitingForLock);
