/** 7.27: <time.h>, with POSIX's clocks and <sys/time.h>. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import { type Arithmetic, canonical, type Integer } from "../../../memory-model/values.js";
import { conversionRule, fits, unaryRule } from "../../arithmetic/index.js";
import { referencedByParameter, requireNonNull, resultType } from "../arguments.js";
import { setErrno } from "../errno.js";
import { EXTENDED, FROM_C11, FROM_C23, POSIX, POSIX_OR_C23, WHEN_INCLUDED } from "../features.js";
import { type Call, define, type Header, type Transfer } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { utimes } from "../posix/stat.js";
import { refusable } from "../refusal.js";
import { sleeping } from "../signal/waiting.js";
import { storeMembers } from "../structures.js";
import { MICROSECONDS_A_SECOND, microsecondsIn, readClock, startOfProgram } from "./clock.js";
import { asctime, breakDownTime, ctime, makeTime } from "./conversion.js";
import { strftime } from "./strftime.js";

const TIME_UTC = 1;

/** By Linux's numbers. */
const CLOCKS = [
  "REALTIME",
  "MONOTONIC",
  "PROCESS_CPUTIME_ID",
  "THREAD_CPUTIME_ID",
  "MONOTONIC_RAW",
  "REALTIME_COARSE",
  "MONOTONIC_COARSE",
  "BOOTTIME",
] as const;

function now(call: Call, clock: (typeof CLOCKS)[number]): { seconds: number; microseconds: number } {
  const reading = clock.endsWith("CPUTIME_ID")
    ? readClock(call, "processor")
    : startOfProgram(call, clock.startsWith("REALTIME")) + readClock(call, "elapsed");
  return {
    seconds: Math.floor(reading / MICROSECONDS_A_SECOND),
    microseconds: reading % MICROSECONDS_A_SECOND,
  };
}

/** 7.27.2.1. */
function clock(call: Call): number {
  const reading = readClock(call, "processor");
  return fits(reading, resultType(call) as IntegerType) ? reading : -1;
}

/** 7.27.2.2. */
function difftime(call: Call, later: Integer, earlier: Integer): Arithmetic {
  const difference = canonical(BigInt(later) - BigInt(earlier));
  const magnitude = difference < 0 ? -difference : difference;
  const result = conversionRule(call.types["unsigned long long"], call.types.double)?.(call, magnitude) ?? magnitude;
  return difference < 0 ? unaryRule("-", call.types.double)(call, result) : result;
}

/** 7.27.2.4. */
function time(call: Call, timer: Pointer): number {
  const { seconds } = now(call, "REALTIME");
  if (!timer.isNull) call.store(resultType(call) as IntegerType, timer, seconds);
  return seconds;
}

function storeTimespec(call: Call, parameter: number, to: Pointer, which: (typeof CLOCKS)[number]): void {
  requireNonNull(call, to, "resultPlace");
  const { seconds, microseconds } = now(call, which);
  storeMembers(call, referencedByParameter(call, parameter), to, { tv_sec: seconds, tv_nsec: 1000 * microseconds });
}

/** 7.27.2.5. */
function timespecGet(call: Call, to: Pointer, base: number): number {
  if (base !== TIME_UTC) return 0;
  storeTimespec(call, 0, to, "REALTIME");
  return base;
}

/** C23 7.29.2.7. */
function timespecResolution(call: Call, to: Pointer, base: number): number {
  if (base !== TIME_UTC) return 0;
  if (!to.isNull) storeMembers(call, referencedByParameter(call, 0), to, { tv_sec: 0, tv_nsec: 1 });
  return base;
}

const gmtime = (call: Call, timer: Pointer, given?: Pointer): Pointer => breakDownTime(call, "GMT", timer, given);
const localtime = (call: Call, timer: Pointer, given?: Pointer): Pointer => breakDownTime(call, "UTC", timer, given);

function invalid(call: Call): number {
  setErrno(call, "EINVAL");
  return -1;
}

function clockGettime(call: Call, id: number, to: Pointer): number {
  if (!CLOCKS[id]) return invalid(call);
  storeTimespec(call, 1, to, CLOCKS[id]);
  return 0;
}

/** The duration is the function's first argument; null if that is not a valid one. An interruption gives -1. */
export function sleepForDuration(call: Call, duration: Pointer, remainder: Pointer): number | Transfer | null {
  requireNonNull(call, duration, "duration");
  const type = referencedByParameter(call, 0);
  const microseconds = microsecondsIn(call, type, duration);
  if (microseconds === null || microseconds < 0) return null;
  return sleepWithRemainder(call, { microseconds, rest: remainder });
}

const sleepWithRemainder = sleeping<Pointer>((call, left, remainder) => {
  const parts = { tv_sec: Math.floor(left / MICROSECONDS_A_SECOND), tv_nsec: 1000 * (left % MICROSECONDS_A_SECOND) };
  if (!remainder.isNull) storeMembers(call, referencedByParameter(call, 0), remainder, parts);
  return { result: -1, error: "EINTR" };
});

function nanosleep(call: Call, duration: Pointer, remainder: Pointer): number | Transfer {
  return sleepForDuration(call, duration, remainder) ?? invalid(call);
}

function gettimeofday(call: Call, to: Pointer, zone: Pointer): number {
  const { seconds, microseconds } = now(call, "REALTIME");
  if (!to.isNull) storeMembers(call, referencedByParameter(call, 0), to, { tv_sec: seconds, tv_usec: microseconds });
  if (!zone.isNull) call.fill(zone, 2 * call.types.int.size, 0);
  return 0;
}

export const TIME_T_H: Header = {
  name: "bits/time_t.h",
  text: `#if __SIZEOF_POINTER__ > __SIZEOF_LONG__
typedef long long time_t;
#else
typedef long time_t;
#endif
typedef long clock_t;
`,
  functions: [],
};

const WITH_TIMESPEC = `${FROM_C11.declaredIf} || ${EXTENDED}`;

/** <time.h> for the headers of threads, which need `struct timespec` in every dialect. */
export const TIMESPEC_H: Header = {
  name: "bits/timespec.h",
  text: "#include <time.h>\n#include <bits/struct_timespec.h>",
  functions: [],
};

export const TIME_H: Header = {
  name: "time.h",
  text: `#include <bits/size_t.h>
#include <bits/time_t.h>
#define CLOCKS_PER_SEC ((clock_t)${MICROSECONDS_A_SECOND})
struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
#if ${EXTENDED}
  long tm_gmtoff;
  const char *tm_zone;
#else
  long __tm_gmtoff;
  const char *__tm_zone;
#endif
};
#if ${WITH_TIMESPEC}
#define TIME_UTC ${TIME_UTC}
#include <bits/struct_timespec.h>
#endif
#if ${EXTENDED}
#include <bits/types.h>
#include <bits/struct_timespec.h>
#include <bits/locale_t.h>
#include <bits/timer_t.h>
#define TIMER_ABSTIME 1
struct itimerspec { struct timespec it_interval, it_value; };
${CLOCKS.map((name, id) => `#define CLOCK_${name} ${id}`).join("\n")}
${systemPragma("time.h")}#endif
`,
  functions: [
    define("clock_t clock(void)", clock),
    define("double difftime(time_t, time_t)", difftime),
    define("time_t mktime(struct tm *)", (call: Call, tm: Pointer) => makeTime(call, "UTC", tm)),
    define("time_t time(time_t *)", time),
    define("int timespec_get(struct timespec *, int)", timespecGet, { declaredIf: WITH_TIMESPEC }),
    define("int timespec_getres(struct timespec *, int)", timespecResolution, FROM_C23),
    define("char *asctime(const struct tm *)", asctime),
    define("char *ctime(const time_t *)", ctime),
    define("struct tm *gmtime(const time_t *)", gmtime),
    define("struct tm *localtime(const time_t *)", localtime),
    define("size_t strftime(char *, size_t, const char *, const struct tm *)", strftime),

    define("struct tm *gmtime_r(const time_t *, struct tm *)", gmtime, POSIX_OR_C23),
    define("struct tm *localtime_r(const time_t *, struct tm *)", localtime, POSIX_OR_C23),
    define("time_t timegm(struct tm *)", (call: Call, tm: Pointer) => makeTime(call, "GMT", tm), POSIX_OR_C23),
    define("char *asctime_r(const struct tm *, char *)", asctime, POSIX),
    define("char *ctime_r(const time_t *, char *)", ctime, POSIX),
    define("int clock_gettime(clockid_t, struct timespec *)", clockGettime, POSIX),
    // Local time is always UTC.
    define("void tzset(void)", () => undefined, POSIX),
    define("int nanosleep(const struct timespec *, struct timespec *)", nanosleep, POSIX),
  ],
};

export const SYS_TIME_H: Header = {
  name: "sys/time.h",
  text: `#include <bits/time_t.h>
#include <sys/select.h>
struct itimerval { struct timeval it_interval, it_value; };
#define ITIMER_REAL 0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF 2
int getitimer(int, struct itimerval *);
int setitimer(int, const struct itimerval *, struct itimerval *);
struct timezone { int tz_minuteswest, tz_dsttime; };
#define timerclear(t) ((t)->tv_sec = 0, (t)->tv_usec = 0)
#define timerisset(t) ((t)->tv_sec != 0 || (t)->tv_usec != 0)
#define timercmp(a, b, op) ((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec op (b)->tv_sec : (a)->tv_usec op (b)->tv_usec)
#define __timer_combine(a, b, to, op) do { \\
  long __micro = (a)->tv_usec op (b)->tv_usec, __carry = (__micro >= 1000000) - (__micro < 0); \\
  (to)->tv_sec = (a)->tv_sec op (b)->tv_sec + __carry; \\
  (to)->tv_usec = __micro - 1000000 * __carry; } while (0)
#define timeradd(a, b, to) __timer_combine(a, b, to, +)
#define timersub(a, b, to) __timer_combine(a, b, to, -)
`,
  functions: [
    define("int gettimeofday(struct timeval *, void *)", gettimeofday, WHEN_INCLUDED),
    refusable("int utimes(const char *, const struct timeval *)", utimes),
  ],
};
