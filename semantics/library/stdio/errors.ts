/** Error handling (7.21.10). */
import type { Pointer } from "../../../memory-model/pointer.js";
import { errorMessage, getErrno } from "../errno.js";
import { type ByteString, type Call, define } from "../interface.js";
import { stderr, streamOf, updated } from "./stream.js";
import { send } from "./transfer.js";

function clearerr(call: Call, file: Pointer): undefined {
  updated(call, streamOf(call, file), { endOfFile: false, error: false });
}

/** It is not among the byte functions of 7.21.1p5, so it neither needs nor gives an orientation. */
function perror(call: Call, string: Pointer): undefined {
  const prefix = string.isNull ? "" : call.readString(string);
  complain(call, `${prefix}${prefix === "" ? "" : ": "}${errorMessage(getErrno(call))}`);
}

/** Writes a line to `stderr`. */
export function complain(call: Call, line: ByteString): void {
  send(call, streamOf(call, stderr(call)), `${line}\n`);
}

export const ERROR_FUNCTIONS = [
  define("void clearerr(FILE *)", clearerr),
  define("int feof(FILE *)", (call: Call, file: Pointer) => Number(streamOf(call, file).endOfFile)),
  define("int ferror(FILE *)", (call: Call, file: Pointer) => Number(streamOf(call, file).error)),
  define("void perror(const char *)", perror),
];
