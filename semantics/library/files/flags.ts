/** The flags of `open` and `fcntl`, and the origins of a seek, by Linux's numbers. */
import { unsupported } from "../../diagnostics.js";
import type { Access, Request } from "./descriptors.js";

export const WHENCE = { SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2 };

/** Nothing is a terminal and nothing is delayed, so `O_NOCTTY` and the `SYNC` flags have nothing to change. */
export const OPEN_FLAGS = {
  O_RDONLY: 0,
  O_WRONLY: 1,
  O_RDWR: 2,
  O_ACCMODE: 3,
  O_CREAT: 0o100,
  O_EXCL: 0o200,
  O_NOCTTY: 0o400,
  O_TRUNC: 0o1000,
  O_APPEND: 0o2000,
  O_NONBLOCK: 0o4000,
  O_DSYNC: 0o10000,
  O_DIRECTORY: 0o200000,
  O_NOFOLLOW: 0o400000,
  O_CLOEXEC: 0o2000000,
  O_SYNC: 0o4010000,
};

const { O_RDONLY, O_WRONLY, O_RDWR, O_ACCMODE, O_APPEND, O_NONBLOCK } = OPEN_FLAGS;

/** Flags that change nothing here either: `O_LARGEFILE` and `O_NOATIME`. */
const IDLE_FLAGS = 0o1100000;

export function requestFor(flags: number, mode: number): Request {
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const unknown = Object.values(OPEN_FLAGS).reduce((rest, flag) => rest & ~flag, flags & ~IDLE_FLAGS);
  if (unknown !== 0) throw unsupported(`opening a file with the flag 0${(unknown >>> 0).toString(8)}`);
  const way = flags & O_ACCMODE;
  return {
    access: {
      readable: way === O_RDONLY || way === O_RDWR,
      writable: way === O_WRONLY || way === O_RDWR,
      appending: has(O_APPEND),
      nonblocking: has(O_NONBLOCK),
    },
    creates: has(OPEN_FLAGS.O_CREAT) ? mode & 0o7777 : undefined,
    exclusive: has(OPEN_FLAGS.O_EXCL),
    truncates: has(OPEN_FLAGS.O_TRUNC),
    wantsFolder: has(OPEN_FLAGS.O_DIRECTORY),
    closeOnExec: has(OPEN_FLAGS.O_CLOEXEC),
  };
}

export function flagsOf({ readable, writable, appending, nonblocking }: Access): number {
  const way = readable ? (writable ? O_RDWR : O_RDONLY) : writable ? O_WRONLY : O_ACCMODE;
  return way | (appending ? O_APPEND : 0) | (nonblocking ? O_NONBLOCK : 0);
}
