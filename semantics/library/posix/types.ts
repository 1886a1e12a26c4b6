/** POSIX's <sys/types.h> with the widths of glibc, and the types that several of its headers share. */
import { DEFAULT, EXTENDED } from "../features.js";
import { header, including } from "../header-text.js";

export const OFF_T = `#ifndef __off_t_defined
#define __off_t_defined
#if _FILE_OFFSET_BITS == 64
typedef __INT64_TYPE__ off_t;
#else
typedef long off_t;
#endif
#endif`;

const TYPES = `${including("bits/size_t.h", "bits/ssize_t.h", "bits/time_t.h")}
${OFF_T}
typedef off_t blkcnt_t;
#if _FILE_OFFSET_BITS == 64
typedef __UINT64_TYPE__ ino_t;
#else
typedef unsigned long ino_t;
#endif
#ifdef __aarch64__
typedef int blksize_t;
typedef unsigned nlink_t;
#else
typedef long blksize_t;
typedef __SIZE_TYPE__ nlink_t;
#endif
typedef long suseconds_t;
typedef unsigned useconds_t;
typedef __UINT64_TYPE__ dev_t;
typedef __INT32_TYPE__ pid_t;
typedef __UINT32_TYPE__ uid_t;
typedef __UINT32_TYPE__ gid_t;
typedef __UINT32_TYPE__ id_t;
typedef __UINT32_TYPE__ mode_t;
typedef int clockid_t;`;

const BSD_TYPES = `#include <bits/intn_t.h>
typedef __UINT8_TYPE__ u_int8_t;
typedef __UINT16_TYPE__ u_int16_t;
typedef __UINT32_TYPE__ u_int32_t;
typedef __UINT64_TYPE__ u_int64_t;
#if ${DEFAULT}
typedef char *caddr_t;
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned int u_int;
typedef unsigned long u_long;
typedef unsigned short ushort;
typedef unsigned int uint;
typedef unsigned long ulong;
#endif`;

/** The layout of a status is Linux's: the exit status in the second byte, and a signal in the first. */
const WAIT_STATUS = `#define WNOHANG 1
#define WUNTRACED 2
#define WSTOPPED 2
#define WEXITED 4
#define WCONTINUED 8
#define WNOWAIT 0x1000000
#define WEXITSTATUS(status) (((status) >> 8) & 255)
#define WSTOPSIG(status) WEXITSTATUS(status)
#define WTERMSIG(status) ((status) & 127)
#define WIFEXITED(status) (WTERMSIG(status) == 0)
#define WIFSIGNALED(status) (WTERMSIG(status) % 127 != 0)
#define WIFSTOPPED(status) (((status) & 255) == 127)
#define WIFCONTINUED(status) ((status) == 65535)`;

export const TYPE_HEADERS = [
  header(
    "sys/types.h",
    () => `${including("bits/types.h", "bits/bsd_types.h", "bits/timer_t.h")}
typedef int key_t;
typedef ino_t fsblkcnt_t;
typedef ino_t fsfilcnt_t;
#if ${EXTENDED}
#include <bits/pthread_types.h>
#endif
#if ${DEFAULT}
${including("endian.h", "sys/select.h")}
#endif`,
  ),
  header("bits/types.h", () => TYPES),
  header("bits/bsd_types.h", () => BSD_TYPES),
  header("bits/wait_status.h", () => WAIT_STATUS),
  header("bits/iovec.h", () => "#include <sys/types.h>\nstruct iovec { void *iov_base; size_t iov_len; };"),
  header("bits/timer_t.h", () => "typedef void *timer_t;"),
  header("bits/locale_t.h", () => "typedef struct __locale_struct *locale_t;"),
  header("bits/intptr_t.h", () => "typedef __INTPTR_TYPE__ intptr_t;"),
  header("bits/struct_timespec.h", () => "#include <bits/time_t.h>\nstruct timespec { time_t tv_sec; long tv_nsec; };"),
  header("bits/struct_timeval.h", () => "#include <bits/time_t.h>\nstruct timeval { time_t tv_sec; long tv_usec; };"),
];
