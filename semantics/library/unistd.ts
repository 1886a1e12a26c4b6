/** The part of POSIX's <unistd.h> that needs no operating system. A descriptor is that of an open stream. */

import type { Pointer } from "../../memory-model/pointer.js";
import type { Integer } from "../../memory-model/values.js";
import { setErrno } from "./errno.js";
import { exitAtOnce } from "./exit.js";
import { READS_ONLY } from "./features.js";
import { type Call, define, type Header } from "./interface.js";
import { systemPragma } from "./operating-system.js";
import { closeDescriptor, remove } from "./stdio/access.js";
import { loadData } from "./stdio/direct.js";
import { macros } from "./stdio/index.js";
import { failure, WHENCE } from "./stdio/positioning.js";
import { moved, streamWithDescriptor } from "./stdio/stream.js";
import { storeData, warnIfOverstated } from "./stdio/text.js";
import { canRead, Reader, sendToDescriptor } from "./stdio/transfer.js";
import { MICROSECONDS_A_SECOND, sleepFor } from "./time/clock.js";

const NEWLINE = 10;
const PROCESS_ID = 1000;

/**
 * The standard input gives at most a line at a time, as a terminal does. So `read` never waits for more than it needs,
 * and its result does not depend on how the host delivers the input.
 */
function read(call: Call, descriptor: number, array: Pointer, count: Integer): number {
  const stream = streamWithDescriptor(call, descriptor);
  if (!stream || !canRead(stream)) return failure(call, "EBADF");
  if (count === 0) return 0;
  const reader = new Reader(call, { ...stream, pushedBack: "", endOfFile: false });
  const data = stream.device === "stdin" ? reader.line(Number(count), NEWLINE) : reader.take(Number(count));
  moved(call, stream, reader.settle());
  storeData(call, array, data);
  warnIfOverstated(call, array.widened(), Number(count));
  return data.length;
}

function write(call: Call, descriptor: number, array: Pointer, count: Integer): Integer {
  return sendToDescriptor(call, descriptor, count === 0 ? "" : loadData(call, array, Number(count))) ? count : -1;
}

/** Nothing is a terminal, so that an outcome does not depend on where cexplore runs. */
function isatty(call: Call, descriptor: number): number {
  setErrno(call, streamWithDescriptor(call, descriptor) ? "ENOTTY" : "EBADF");
  return 0;
}

function close(call: Call, descriptor: number): number {
  const stream = streamWithDescriptor(call, descriptor);
  if (!stream) return failure(call, "EBADF");
  closeDescriptor(call, stream);
  return 0;
}

export const UNISTD_H: Header = {
  name: "unistd.h",
  get text(): string {
    return `#include <sys/types.h>\n#include <bits/getopt.h>\n${systemPragma("unistd.h")}${macros({ STDIN_FILENO: 0, STDOUT_FILENO: 1, STDERR_FILENO: 2, ...WHENCE })}`;
  },
  functions: [
    define("ssize_t read(int, void *, size_t)", read),
    define("ssize_t write(int, const void *, size_t)", write),
    define("int isatty(int)", isatty),
    define("int close(int)", close),
    define("int unlink(const char *)", remove),
    define("pid_t getpid(void)", () => PROCESS_ID, READS_ONLY),
    define("void _exit(int)", exitAtOnce),
    define("unsigned sleep(unsigned)", (call: Call, seconds: number) =>
      sleepFor(call, seconds * MICROSECONDS_A_SECOND),
    ),
    define("int usleep(unsigned)", sleepFor),
  ],
};
