/** POSIX's <fcntl.h>, and BSD's <sys/file.h>. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { PointerType } from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { unsupported } from "../../diagnostics.js";
import { invalidArgument, requireNonNull, variableArguments } from "../arguments.js";
import { NARROW } from "../characters.js";
import { EXTENDED, POSIX } from "../features.js";
import {
  AT_FDCWD,
  descriptorAt,
  duplicate,
  freeDescriptor,
  OPEN_MAX,
  type OpenFile,
  openFileOf,
  openPath,
  relativeTo,
  setAccess,
  setDescriptor,
} from "../files/descriptors.js";
import { flagsOf, OPEN_FLAGS, requestFor, WHENCE } from "../files/flags.js";
import { AT_FLAGS } from "../files/names.js";
import { sizeOfFile } from "../files/regular.js";
import { bits, constants, header, including, macros } from "../header-text.js";
import type { Argument, Call } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { Refusal, refusable } from "../refusal.js";
import { loadMember, storeMembers } from "../structures.js";

const COMMANDS = {
  F_DUPFD: 0,
  F_GETFD: 1,
  F_SETFD: 2,
  F_GETFL: 3,
  F_SETFL: 4,
  F_GETLK: 5,
  F_SETLK: 6,
  F_SETLKW: 7,
  F_DUPFD_CLOEXEC: 1030,
};
const LOCKS = { F_RDLCK: 0, F_WRLCK: 1, F_UNLCK: 2 };
const FD_CLOEXEC = 1;

function integerArgument(call: Call, [argument]: readonly Argument[]): number {
  if (argument?.type.kind !== "integer") throw invalidArgument(call, { kind: "further-argument", wanted: "integer" });
  return Number(BigInt.asIntN(32, BigInt(argument.value as Integer)));
}

function openAt(call: Call, folder: number, string: Pointer, flags: number, mode: number): number {
  const path = NARROW.read(call, string);
  const follows = (flags & OPEN_FLAGS.O_NOFOLLOW) === 0;
  return openPath(call, path, requestFor(flags, mode), { ...relativeTo(call, folder, path), follows });
}

/** The last two of the `fixed` parameters are the path and the flags. A file to be created needs its mode after them. */
function opening(fixed: number): (call: Call, ...values: Value[]) => number {
  return (call, ...values) => {
    const flags = values[fixed - 1] as number;
    const mode = flags & OPEN_FLAGS.O_CREAT ? integerArgument(call, variableArguments(call, values, fixed)) : 0;
    return openAt(call, fixed === 2 ? AT_FDCWD : (values[0] as number), values[fixed - 2] as Pointer, flags, mode);
  };
}

function creat(call: Call, path: Pointer, mode: number): number {
  return openAt(call, AT_FDCWD, path, OPEN_FLAGS.O_WRONLY | OPEN_FLAGS.O_CREAT | OPEN_FLAGS.O_TRUNC, mode);
}

/** A record lock keeps out only other processes, so with none it is always granted. */
function lock(call: Call, open: OpenFile, asks: boolean, [argument]: readonly Argument[]): 0 {
  if (call.processes.hasOthers) throw unsupported("a record lock while there is another process");
  const type = (argument?.type as PointerType | undefined)?.referenced;
  if (!type) throw invalidArgument(call, { kind: "further-argument", wanted: "pointer" });
  if (type.kind !== "record" || type.definition.tag !== "flock")
    throw unsupported("a lock that is not passed as a `struct flock *`");
  const record = argument.value as Pointer;
  requireNonNull(call, record, "lock");
  const [kind, whence, start, length] = ["l_type", "l_whence", "l_start", "l_len"].map((name) =>
    Number(loadMember(call, type, record, name)),
  );
  const base = [0, open.position, sizeOfFile(call, open.node)][whence];
  if (base === undefined || base + start + Math.min(length, 0) < 0) throw new Refusal("EINVAL");
  if (kind !== LOCKS.F_RDLCK && kind !== LOCKS.F_WRLCK && (asks || kind !== LOCKS.F_UNLCK)) throw new Refusal("EINVAL");
  if (asks) storeMembers(call, type, record, { l_type: LOCKS.F_UNLCK });
  else if (kind !== LOCKS.F_UNLCK && !open.access[kind === LOCKS.F_RDLCK ? "readable" : "writable"])
    throw new Refusal("EBADF");
  return 0;
}

function fcntl(call: Call, ...values: Value[]): number {
  const [descriptor, command] = values as number[];
  const rest = variableArguments(call, values, 2);
  const open = openFileOf(call, descriptor);
  switch (command) {
    case COMMANDS.F_DUPFD:
    case COMMANDS.F_DUPFD_CLOEXEC: {
      const least = integerArgument(call, rest);
      if (least < 0 || least >= OPEN_MAX) throw new Refusal("EINVAL");
      return duplicate(call, descriptor, freeDescriptor(call, least), command !== COMMANDS.F_DUPFD);
    }
    case COMMANDS.F_GETFD:
      return descriptorAt(call, descriptor)?.closeOnExec ? FD_CLOEXEC : 0;
    case COMMANDS.F_SETFD:
      setDescriptor(call, descriptor, {
        open: open.index,
        closeOnExec: (integerArgument(call, rest) & FD_CLOEXEC) !== 0,
      });
      return 0;
    case COMMANDS.F_GETFL:
      return flagsOf(open.access);
    case COMMANDS.F_SETFL: {
      const { appending, nonblocking } = requestFor(integerArgument(call, rest), 0).access;
      setAccess(call, open, { appending, nonblocking });
      return 0;
    }
    case COMMANDS.F_GETLK:
    case COMMANDS.F_SETLK:
    case COMMANDS.F_SETLKW:
      return lock(call, open, command === COMMANDS.F_GETLK, rest);
    default:
      throw unsupported(`the command ${command} of \`fcntl\``);
  }
}

export const FCNTL_H = header(
  "fcntl.h",
  () => `${including("bits/types.h", "bits/modes.h")}
${systemPragma("fcntl.h")}
${macros({ ...OPEN_FLAGS, ...COMMANDS, ...LOCKS, ...WHENCE, FD_CLOEXEC, AT_FDCWD, ...AT_FLAGS })}
${constants("", "O_NDELAY=O_NONBLOCK O_RSYNC=O_SYNC O_FSYNC=O_SYNC O_ASYNC=020000 F_SETOWN=8 F_GETOWN")}
${constants("POSIX_FADV_", "NORMAL RANDOM SEQUENTIAL WILLNEED DONTNEED NOREUSE")}
struct flock { short l_type, l_whence; off_t l_start, l_len; pid_t l_pid; };
#if ${EXTENDED}
${including("bits/stat.h", "bits/access.h")}
int posix_fadvise(int, off_t, off_t, int);
int posix_fallocate(int, off_t, off_t);
#endif
#ifdef _GNU_SOURCE
#define O_NOATIME 01000000
#define O_LARGEFILE (__SIZEOF_POINTER__ == 8 ? 0 : 0100000)
#endif`,
  [
    refusable("int open(const char *, int, ...)", opening(2)),
    refusable("int openat(int, const char *, int, ...)", opening(3), POSIX),
    refusable("int creat(const char *, mode_t)", creat),
    refusable("int fcntl(int, int, ...)", fcntl),
  ],
);

export const SYS_FILE_H = header(
  "sys/file.h",
  () => `#include <fcntl.h>\n${bits("LOCK_", "SH EX NB UN")}\nint flock(int, int);`,
);
