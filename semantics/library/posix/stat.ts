/** POSIX's <sys/stat.h> and <utime.h>: what is known of a file besides its bytes. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { sizeOf } from "../../../memory-model/types.js";
import { unsupported } from "../../diagnostics.js";
import { referencedByParameter, requireNonNull } from "../arguments.js";
import { DEFAULT, POSIX, WHEN_INCLUDED } from "../features.js";
import { AT_FDCWD, openFileOf } from "../files/descriptors.js";
import { AT_FLAGS, fromCurrentFolder, mkdirat, nodeOf, requireOnly } from "../files/names.js";
import {
  changeNode,
  folderAt,
  type Instant,
  type NodeKind,
  nodeAt,
  presentInstant,
  setTimes,
  timesOf,
  touch,
} from "../files/nodes.js";
import { isFolder, PERMISSIONS, UMASK } from "../files/paths.js";
import { sizeOfFile } from "../files/regular.js";
import { bits, header, including, macros } from "../header-text.js";
import { type Call, define } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { Refusal, refusable } from "../refusal.js";
import { loadMember, storeMembers } from "../structures.js";
import { startClock } from "../time/clock.js";
import { PAGE_SIZE, USER_ID } from "./system.js";

const FORMATS = {
  FIFO: 0o10000,
  CHR: 0o20000,
  DIR: 0o40000,
  BLK: 0o60000,
  REG: 0o100000,
  LNK: 0o120000,
  SOCK: 0o140000,
};

export const FORMAT_OF: Readonly<Record<NodeKind, number>> = {
  file: FORMATS.REG,
  folder: FORMATS.DIR,
  link: FORMATS.LNK,
  alias: FORMATS.LNK,
  null: FORMATS.CHR,
  zero: FORMATS.CHR,
  pipe: FORMATS.FIFO,
  input: FORMATS.FIFO,
  output: FORMATS.FIFO,
  error: FORMATS.FIFO,
};

const DEVICE_NUMBERS: Partial<Record<NodeKind, number>> = { null: 0x103, zero: 0x105 };
const SPECIAL_TIMES = { UTIME_NOW: 2 ** 30 - 1, UTIME_OMIT: 2 ** 30 - 2 };
const BLOCK = 512;

/** 0 is not the serial number of any file. */
export const serialNumberOf = (node: number): number => node + 1;

function linksOf(call: Call, node: number): number {
  const { kind, links } = nodeAt(call, node);
  if (kind === "pipe") return 1;
  return kind === "folder" && links > 0
    ? 2 + folderAt(call, node).entries.count((inner) => isFolder(call, inner))
    : links;
}

/** `parameter` is the position of `to` among the function's. */
function describe(call: Call, parameter: number, to: Pointer, find: () => number): 0 {
  requireNonNull(call, to, "resultPlace");
  const node = find();
  const type = referencedByParameter(call, parameter);
  const { kind, mode, target } = nodeAt(call, node);
  const size =
    kind === "file"
      ? sizeOfFile(call, node)
      : kind === "folder"
        ? PAGE_SIZE
        : kind === "link"
          ? String(target).length
          : 0;
  const { accessed, modified, changed } = timesOf(call, node);
  startClock(call);
  call.fill(to, sizeOf(type), 0);
  storeMembers(call, type, to, {
    st_dev: 1,
    st_ino: serialNumberOf(node),
    st_mode: FORMAT_OF[kind] | mode,
    st_nlink: linksOf(call, node),
    st_uid: USER_ID,
    st_gid: USER_ID,
    st_rdev: DEVICE_NUMBERS[kind] ?? 0,
    st_size: size,
    st_blksize: PAGE_SIZE,
    st_blocks: kind === "link" ? 0 : Math.ceil(size / PAGE_SIZE) * (PAGE_SIZE / BLOCK),
  });
  for (const [name, [seconds, nanoseconds]] of Object.entries({
    st_atim: accessed,
    st_mtim: modified,
    st_ctim: changed,
  }))
    storeMembers(call, type, to, { [`${name}.tv_sec`]: seconds, [`${name}.tv_nsec`]: nanoseconds });
  return 0;
}

/** What the path names, for a function whose only flag is `AT_SYMLINK_NOFOLLOW`. */
export function nodeUnder(call: Call, folder: number, path: Pointer, flags: number): number {
  requireOnly(flags, AT_FLAGS.AT_SYMLINK_NOFOLLOW);
  return nodeOf(call, folder, path, flags === 0);
}

function changeMode(call: Call, node: number, mode: number): 0 {
  const { kind } = nodeAt(call, node);
  if (kind === "link") throw new Refusal("EOPNOTSUPP");
  if (kind === "null" || kind === "zero") throw new Refusal("EPERM");
  changeNode(call, node, { mode: mode & 0o7777 });
  touch(call, node);
  return 0;
}

function fchmodat(call: Call, folder: number, path: Pointer, mode: number, flags: number): 0 {
  return changeMode(call, nodeUnder(call, folder, path, flags), mode);
}

function umask(call: Call, mask: number): number {
  const previous = call.get(UMASK);
  call.set(UMASK, mask & 0o777);
  return previous;
}

/** Sets the times of access and modification, or with a null `given` makes both the present. Null leaves one alone. */
function stamp(call: Call, node: number, given: Pointer, read: (index: number) => Instant | null): 0 {
  startClock(call);
  const [accessed, modified] = [0, 1].map((index) => (given.isNull ? presentInstant(call) : read(index)));
  if (![accessed, modified].every((instant) => Number.isSafeInteger(instant?.[0] ?? 0)))
    throw unsupported("a time of a file beyond 2^53 seconds");
  if (accessed || modified) setTimes(call, node, { ...(accessed && { accessed }), ...(modified && { modified }) });
  return 0;
}

/** `times` is an array of two `struct timespec`, or with `unit` 1000 of two `struct timeval`. */
function stampFrom(call: Call, node: number, parameter: number, times: Pointer, unit: 1 | 1000): 0 {
  const type = referencedByParameter(call, parameter);
  return stamp(call, node, times, (index) => {
    const member = (name: string): number => Number(loadMember(call, type, times.plus(index * sizeOf(type)), name));
    const nanoseconds = member(unit === 1 ? "tv_nsec" : "tv_usec") * unit;
    if (nanoseconds === SPECIAL_TIMES.UTIME_OMIT) return null;
    if (nanoseconds === SPECIAL_TIMES.UTIME_NOW) return presentInstant(call);
    if (nanoseconds < 0 || nanoseconds >= 1e9) throw new Refusal("EINVAL");
    return [member("tv_sec"), nanoseconds];
  });
}

export function utimes(call: Call, path: Pointer, times: Pointer): 0 {
  return stampFrom(call, nodeOf(call, AT_FDCWD, path), 1, times, 1000);
}

function utime(call: Call, path: Pointer, times: Pointer): 0 {
  const type = referencedByParameter(call, 1);
  return stamp(call, nodeOf(call, AT_FDCWD, path), times, (index) => [
    Number(loadMember(call, type, times, index === 0 ? "actime" : "modtime")),
    0,
  ]);
}

const stat =
  (follows: boolean) =>
  (call: Call, path: Pointer, to: Pointer): 0 =>
    describe(call, 1, to, () => nodeOf(call, AT_FDCWD, path, follows));

export const STAT_HEADERS = [
  header("bits/access.h", () => macros({ ...PERMISSIONS, F_OK: 0 })),
  header(
    "bits/modes.h",
    () => `${bits("S_I", "XOTH WOTH ROTH XGRP WGRP RGRP XUSR WUSR RUSR SVTX SGID SUID RWXU=0700 RWXG=070 RWXO=07 FMT=0170000")}
${macros(SPECIAL_TIMES)}
${macros(Object.fromEntries(Object.entries(FORMATS).map(([name, value]) => [`S_IF${name.replace("FIFO", "IFO")}`, value])))}`,
  ),
  header(
    "bits/stat.h",
    () => `${including("bits/types.h", "bits/struct_timespec.h")}
struct stat {
  dev_t st_dev;
#if __SIZEOF_POINTER__ < 8
  unsigned short __gap1;
#if _FILE_OFFSET_BITS == 64
  unsigned long __old_ino;
#else
  ino_t st_ino;
#endif
  mode_t st_mode; nlink_t st_nlink; uid_t st_uid; gid_t st_gid; dev_t st_rdev; unsigned short __gap2;
#elif defined __aarch64__
  ino_t st_ino; mode_t st_mode; nlink_t st_nlink; uid_t st_uid; gid_t st_gid; dev_t st_rdev, __gap;
#else
  ino_t st_ino; nlink_t st_nlink; mode_t st_mode; uid_t st_uid; gid_t st_gid; dev_t st_rdev;
#endif
  off_t st_size; blksize_t st_blksize; blkcnt_t st_blocks;
  struct timespec st_atim, st_mtim, st_ctim;
#if __SIZEOF_POINTER__ < 8 && _FILE_OFFSET_BITS == 64
  ino_t st_ino;
#elif __SIZEOF_POINTER__ < 8 || defined __aarch64__
  int __spare[2];
#else
  long __spare[3];
#endif
};
${["a", "m", "c"].map((letter) => `#define st_${letter}time st_${letter}tim.tv_sec`).join("\n")}`,
  ),
  header(
    "sys/stat.h",
    () => `${including("bits/stat.h", "bits/modes.h")}
${systemPragma("sys/stat.h")}
${Object.entries(FORMATS)
  .map(([name, value]) => `#define S_IS${name}(mode) (((mode) & S_IFMT) == ${value})`)
  .join("\n")}
${["MQ", "SEM", "SHM"].map((name) => `#define S_TYPEIS${name}(status) ((void)(status), 0)`).join("\n")}
int mkfifo(const char *, mode_t);
#if ${POSIX.declaredIf}
int mkfifoat(int, const char *, mode_t);
int mknod(const char *, mode_t, dev_t);
int mknodat(int, const char *, mode_t, dev_t);
#endif
#if ${DEFAULT}
${bits("", "S_IEXEC=0100 S_IWRITE S_IREAD S_BLKSIZE ACCESSPERMS=0777 ALLPERMS=07777 DEFFILEMODE=0666")}
#endif`,
    [
      refusable("int stat(const char *, struct stat *)", stat(true)),
      refusable("int lstat(const char *, struct stat *)", stat(false), POSIX),
      refusable("int fstat(int, struct stat *)", (call: Call, descriptor: number, to: Pointer) =>
        describe(call, 1, to, () => openFileOf(call, descriptor).node),
      ),
      refusable(
        "int fstatat(int, const char *, struct stat *, int)",
        (call: Call, folder: number, path: Pointer, to: Pointer, flags: number) =>
          describe(call, 2, to, () => nodeUnder(call, folder, path, flags)),
        POSIX,
      ),
      refusable("int chmod(const char *, mode_t)", fromCurrentFolder(fchmodat, 0)),
      refusable(
        "int fchmod(int, mode_t)",
        (call: Call, descriptor: number, mode: number) => changeMode(call, openFileOf(call, descriptor).node, mode),
        POSIX,
      ),
      refusable("int fchmodat(int, const char *, mode_t, int)", fchmodat, POSIX),
      refusable("int mkdir(const char *, mode_t)", fromCurrentFolder(mkdirat)),
      refusable("int mkdirat(int, const char *, mode_t)", mkdirat, POSIX),
      define("mode_t umask(mode_t)", umask, WHEN_INCLUDED),
      refusable(
        "int futimens(int, const struct timespec *)",
        (call: Call, descriptor: number, times: Pointer) =>
          stampFrom(call, openFileOf(call, descriptor).node, 1, times, 1),
        POSIX,
      ),
      refusable(
        "int utimensat(int, const char *, const struct timespec *, int)",
        (call: Call, folder: number, path: Pointer, times: Pointer, flags: number) =>
          stampFrom(call, nodeUnder(call, folder, path, flags), 2, times, 1),
        POSIX,
      ),
    ],
  ),
  header("utime.h", () => "#include <bits/time_t.h>\nstruct utimbuf { time_t actime, modtime; };", [
    refusable("int utime(const char *, const struct utimbuf *)", utime),
  ]),
];
