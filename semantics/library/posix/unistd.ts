/** POSIX's <unistd.h> and <sys/uio.h>. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { requireNonNull } from "../arguments.js";
import { setErrno } from "../errno.js";
import { exitAtOnce } from "../exit.js";
import { DEFAULT, EXTENDED, GNU, POSIX, readsOnly, WHEN_INCLUDED, XOPEN, XOPEN_OR_DEFAULT } from "../features.js";
import {
  AT_FDCWD,
  close,
  duplicate,
  freeDescriptor,
  openFileIfAny,
  openFileOf,
  openPipe,
} from "../files/descriptors.js";
import { OPEN_FLAGS, WHENCE } from "../files/flags.js";
import {
  AT_FLAGS,
  fromCurrentFolder,
  getcwd,
  linkat,
  nodeOf,
  readlinkat,
  requireOnly,
  symlinkat,
  unlinkat,
} from "../files/names.js";
import { nodeAt } from "../files/nodes.js";
import { changeFolder, PERMISSIONS, requirePermission } from "../files/paths.js";
import { resize } from "../files/regular.js";
import { constants, header, including, macros } from "../header-text.js";
import { type Call, define, type Transfer } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { fork } from "../processes/lifecycle.js";
import { parentId } from "../processes/table.js";
import { Refusal, refusable } from "../refusal.js";
import { alarm, awaitSignal, sleeping } from "../signal/waiting.js";
import { MAY_FAIL } from "../stdlib/allocation.js";
import { MICROSECONDS_A_SECOND } from "../time/clock.js";
import { sysconf } from "./configuration.js";
import { IOV_MAX, lseek, pwrite, read, readv, write, writev } from "./input-output.js";
import { nodeUnder } from "./stat.js";
import { OWN_ID, PAGE_SIZE, PROCESS_ID, USER_ID } from "./system.js";

/** Nothing is a terminal, so that an outcome does not depend on where cexplore runs. */
function isatty(call: Call, descriptor: number): number {
  setErrno(call, openFileIfAny(call, descriptor) ? "ENOTTY" : "EBADF");
  return 0;
}

function dup(call: Call, descriptor: number): number {
  openFileOf(call, descriptor);
  return duplicate(call, descriptor, freeDescriptor(call), false);
}

function dup2(call: Call, from: number, to: number): number {
  openFileOf(call, from);
  return from === to ? to : duplicate(call, from, to, false);
}

function dup3(call: Call, from: number, to: number, flags: number): number {
  requireOnly(flags, OPEN_FLAGS.O_CLOEXEC);
  if (from === to) throw new Refusal("EINVAL");
  return duplicate(call, from, to, flags !== 0);
}

function pipe(call: Call, ends: Pointer, flags = 0): 0 {
  const { O_NONBLOCK, O_CLOEXEC } = OPEN_FLAGS;
  const { int } = call.types;
  requireNonNull(call, ends, "array");
  requireOnly(flags, O_NONBLOCK | O_CLOEXEC);
  for (const [index, end] of openPipe(call, (flags & O_NONBLOCK) !== 0, (flags & O_CLOEXEC) !== 0).entries())
    call.store(int, ends.plus(index * int.size), end);
  return 0;
}

function faccessat(call: Call, folder: number, path: Pointer, wanted: number, flags: number): 0 {
  requireOnly(wanted, PERMISSIONS.R_OK | PERMISSIONS.W_OK | PERMISSIONS.X_OK);
  requirePermission(call, nodeUnder(call, folder, path, flags & ~AT_FLAGS.AT_EACCESS), wanted);
  return 0;
}

function chdir(call: Call, path: Pointer): 0 {
  changeFolder(call, nodeOf(call, AT_FDCWD, path));
  return 0;
}

function fchdir(call: Call, descriptor: number): 0 {
  changeFolder(call, openFileOf(call, descriptor).node);
  return 0;
}

function truncate(call: Call, path: Pointer, size: Integer): 0 {
  const node = nodeOf(call, AT_FDCWD, path);
  const { kind } = nodeAt(call, node);
  if (size < 0 || kind !== "file") throw new Refusal(kind === "folder" ? "EISDIR" : "EINVAL");
  requirePermission(call, node, PERMISSIONS.W_OK);
  resize(call, node, Number(size));
  return 0;
}

function ftruncate(call: Call, descriptor: number, size: Integer): 0 {
  const { node, kind, access } = openFileOf(call, descriptor);
  if (size < 0 || kind !== "file" || !access.writable) throw new Refusal("EINVAL");
  resize(call, node, Number(size));
  return 0;
}

/** Nothing is ever waiting to be written. */
function fsync(call: Call, descriptor: number): 0 {
  const { kind } = openFileOf(call, descriptor);
  if (kind !== "file" && kind !== "folder") throw new Refusal("EINVAL");
  return 0;
}

const sleepSeconds = sleeping<null>((_, left) => ({
  result: Math.floor(left / MICROSECONDS_A_SECOND),
  error: "EINTR",
}));
const sleepMicroseconds = sleeping<null>(() => ({ result: -1, error: "EINTR" }));

const sleep = (call: Call, seconds: number): number | Transfer =>
  sleepSeconds(call, { microseconds: seconds * MICROSECONDS_A_SECOND, rest: null });
const usleep = (call: Call, microseconds: number): number | Transfer =>
  sleepMicroseconds(call, { microseconds, rest: null });

const link = (call: Call, from: Pointer, to: Pointer): 0 => linkat(call, AT_FDCWD, from, AT_FDCWD, to, 0);
const symlink = (call: Call, target: Pointer, path: Pointer): 0 => symlinkat(call, target, AT_FDCWD, path);

const TEXT = (): string => `${including("bits/types.h", "bits/getopt.h", "bits/access.h", "bits/posix_options.h")}
${systemPragma("unistd.h")}
${macros({ STDIN_FILENO: 0, STDOUT_FILENO: 1, STDERR_FILENO: 2, ...WHENCE })}
int chown(const char *, uid_t, gid_t);
int execl(const char *, const char *, ...);
int execle(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
int execv(const char *, char *const *);
int execve(const char *, char *const *, char *const *);
int execvp(const char *, char *const *);
long fpathconf(int, int);
long pathconf(const char *, int);
int getgroups(int, gid_t *);
char *getlogin(void);
int setgid(gid_t);
int setuid(uid_t);
int setpgid(pid_t, pid_t);
pid_t setsid(void);
pid_t tcgetpgrp(int);
int tcsetpgrp(int, pid_t);
char *ttyname(int);
int ttyname_r(int, char *, size_t);
#if ${EXTENDED}
#include <bits/intptr_t.h>
size_t confstr(int, char *, size_t);
int fchown(int, uid_t, gid_t);
int fchownat(int, const char *, uid_t, gid_t, int);
int lchown(const char *, uid_t, gid_t);
int fexecve(int, char *const *, char *const *);
int gethostname(char *, size_t);
int getlogin_r(char *, size_t);
pid_t getpgid(pid_t);
pid_t getsid(pid_t);
int setegid(gid_t);
int seteuid(uid_t);
#endif
#if ${XOPEN_OR_DEFAULT.declaredIf}
${constants("F_", "ULOCK LOCK TLOCK TEST")}
long gethostid(void);
int lockf(int, int, off_t);
int nice(int);
int setregid(gid_t, gid_t);
int setreuid(uid_t, uid_t);
void sync(void);
#endif
#if ${XOPEN.declaredIf}
void swab(const void *, void *, ssize_t);
#endif
#if ${DEFAULT}
void *sbrk(intptr_t);
long syscall(long, ...);
pid_t vfork(void);
#endif
#ifdef _GNU_SOURCE
extern char **environ;
#endif`;

const CONSTANT = readsOnly(WHEN_INCLUDED);

export const UNISTD_H = header("unistd.h", TEXT, [
  refusable("ssize_t read(int, void *, size_t)", read),
  refusable("ssize_t write(int, const void *, size_t)", write),
  refusable("ssize_t pread(int, void *, size_t, off_t)", read, POSIX),
  refusable("ssize_t pwrite(int, const void *, size_t, off_t)", pwrite, POSIX),
  refusable("off_t lseek(int, off_t, int)", lseek),
  refusable("int close(int)", close),
  refusable("int dup(int)", dup),
  refusable("int dup2(int, int)", dup2),
  refusable("int dup3(int, int, int)", dup3, GNU),
  refusable("int pipe(int *)", pipe),
  refusable("int pipe2(int *, int)", pipe, GNU),
  define("int isatty(int)", isatty, WHEN_INCLUDED),
  refusable("int fsync(int)", fsync),
  refusable("int fdatasync(int)", fsync, POSIX),
  refusable("int truncate(const char *, off_t)", truncate, POSIX),
  refusable("int ftruncate(int, off_t)", ftruncate, POSIX),

  refusable("int access(const char *, int)", fromCurrentFolder(faccessat, 0)),
  refusable("int faccessat(int, const char *, int, int)", faccessat, POSIX),
  refusable("int unlink(const char *)", fromCurrentFolder(unlinkat, 0)),
  refusable("int rmdir(const char *)", fromCurrentFolder(unlinkat, AT_FLAGS.AT_REMOVEDIR)),
  refusable("int unlinkat(int, const char *, int)", unlinkat, POSIX),
  refusable("int link(const char *, const char *)", link),
  refusable("int linkat(int, const char *, int, const char *, int)", linkat, POSIX),
  refusable("int symlink(const char *, const char *)", symlink, POSIX),
  refusable("int symlinkat(const char *, int, const char *)", symlinkat, POSIX),
  refusable("ssize_t readlink(const char *, char *, size_t)", fromCurrentFolder(readlinkat), POSIX),
  refusable("ssize_t readlinkat(int, const char *, char *, size_t)", readlinkat, POSIX),
  refusable("int chdir(const char *)", chdir),
  refusable("int fchdir(int)", fchdir, POSIX),
  refusable("char *getcwd(char *, size_t)", getcwd, { ...WHEN_INCLUDED, ...MAY_FAIL }),

  define("pid_t getpid(void)", (call: Call) => call.get(OWN_ID), CONSTANT),
  define("pid_t getpgrp(void)", () => PROCESS_ID, CONSTANT),
  define("pid_t fork(void)", fork, WHEN_INCLUDED),
  define("pid_t getppid(void)", parentId, CONSTANT),
  ...["uid_t getuid", "uid_t geteuid", "gid_t getgid", "gid_t getegid"].map((start) =>
    define(`${start}(void)`, () => USER_ID, CONSTANT),
  ),
  define("int getpagesize(void)", () => PAGE_SIZE, readsOnly({ declaredIf: DEFAULT })),
  refusable("long sysconf(int)", sysconf),
  define("void _exit(int)", exitAtOnce, WHEN_INCLUDED),
  define("unsigned alarm(unsigned)", alarm, WHEN_INCLUDED),
  define("int pause(void)", (call: Call) => awaitSignal(call, undefined), WHEN_INCLUDED),
  define("unsigned sleep(unsigned)", sleep, WHEN_INCLUDED),
  define("int usleep(unsigned)", usleep, WHEN_INCLUDED),
]);

export const SYS_UIO_H = header("sys/uio.h", () => `#include <bits/iovec.h>\n#define UIO_MAXIOV ${IOV_MAX}`, [
  refusable("ssize_t readv(int, const struct iovec *, int)", readv),
  refusable("ssize_t writev(int, const struct iovec *, int)", writev),
]);
