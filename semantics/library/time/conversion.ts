/** 7.27.2.3 and 7.27.3.1-4: between calendar times, broken-down times and text. Local time is UTC. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { type IntegerType, sizeOf, type Type } from "../../../memory-model/types.js";
import { canonical, type Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { referencedByParameter, referencedByResult, requireNonNull, resultType } from "../arguments.js";
import { setErrno } from "../errno.js";
import type { Call, Cell } from "../interface.js";
import { lastingString, type OwnedString } from "../owned.js";
import { loadMember, storeMembers } from "../structures.js";
import {
  type BrokenDownTime,
  breakDown,
  type Members,
  MONTHS,
  momentOf,
  secondsSinceEpoch,
  WEEKDAYS,
} from "./calendar.js";

export type Zone = "UTC" | "GMT";

const ASCTIME_SIZE = 26;

/** 7.27.3p1: the two static objects that these functions share, each made when it is first needed. */
const SHARED_TIME: Cell<Pointer | null> = { name: "gmtime", initial: null };
const SHARED_TEXT: Cell<Pointer | null> = { name: "asctime", initial: null };
const ZONE_NAMES: Cell<readonly OwnedString[]> = { name: "tm_zone", initial: [] };

function shared(call: Call, cell: Cell<Pointer | null>, size: number): Pointer {
  let object = call.get(cell);
  if (!object) {
    object = call.allocate("static", size, { zeroed: true });
    call.set(cell, object);
  }
  return object;
}

function membersOfArgument(call: Call, time: Pointer): Members {
  requireNonNull(call, time, "time");
  const type = referencedByParameter(call, 0);
  return (name) => loadMember(call, type, time, name) as number;
}

function brokenDownArgument(call: Call, timer: Pointer): BrokenDownTime {
  requireNonNull(call, timer, "time");
  return breakDown(BigInt(call.load(referencedByParameter(call, 0) as IntegerType, timer) as Integer));
}

function storeTime(call: Call, type: Type, to: Pointer, time: BrokenDownTime, zone: Zone): void {
  storeMembers(call, type, to, { ...time, tm_isdst: 0, tm_gmtoff: 0, tm_zone: lastingString(call, ZONE_NAMES, zone) });
}

/** `gmtime` and `localtime`, and with `given` their reentrant forms. */
export function breakDownTime(call: Call, zone: Zone, timer: Pointer, given?: Pointer): Pointer {
  if (given) requireNonNull(call, given, "resultPlace");
  const time = brokenDownArgument(call, timer);
  if (!fits(time.tm_year, call.types.int)) {
    setErrno(call, "EOVERFLOW");
    return NULL;
  }
  const type = referencedByResult(call);
  const result = given ?? shared(call, SHARED_TIME, sizeOf(type));
  storeTime(call, type, result, time, zone);
  return result;
}

/** `mktime`, and for "GMT" `timegm`. As in glibc, a time said to be in daylight saving is an hour ahead. */
export function makeTime(call: Call, zone: Zone, time: Pointer): Integer {
  const tm = membersOfArgument(call, time);
  const seconds = secondsSinceEpoch(momentOf(tm)) - (zone === "UTC" && tm("tm_isdst") > 0 ? 3600n : 0n);
  const normal = breakDown(seconds);
  if (!fits(canonical(seconds), resultType(call) as IntegerType) || !fits(normal.tm_year, call.types.int)) {
    setErrno(call, "EOVERFLOW");
    return -1;
  }
  storeTime(call, referencedByParameter(call, 0), time, normal, zone);
  return canonical(seconds);
}

/** 7.27.1p4, and for the year 7.27.3.1p3. */
const NORMAL_RANGES = [
  ["tm_sec", 0, 60],
  ["tm_min", 0, 59],
  ["tm_hour", 0, 23],
  ["tm_mday", 1, 31],
  ["tm_mon", 0, 11],
  ["tm_year", 1000 - 1900, 9999 - 1900],
  ["tm_wday", 0, 6],
] as const;

function printTime(call: Call, tm: Members, given?: Pointer): Pointer {
  if (given) requireNonNull(call, given, "buffer");
  for (const [name, least, greatest] of NORMAL_RANGES) {
    if (tm(name) >= least && tm(name) <= greatest) continue;
    const facts = { function: call.name, member: name, value: tm(name), least, greatest };
    throw undefinedBehaviour("invalid-broken-down-time", facts);
  }
  const day = `${WEEKDAYS[tm("tm_wday")].slice(0, 3)} ${MONTHS[tm("tm_mon")].slice(0, 3)}${String(tm("tm_mday")).padStart(3)}`;
  const clock = [tm("tm_hour"), tm("tm_min"), tm("tm_sec")].map((part) => String(part).padStart(2, "0")).join(":");
  const result = given ?? shared(call, SHARED_TEXT, ASCTIME_SIZE);
  call.writeString(result, `${day} ${clock} ${1900 + tm("tm_year")}\n\0`);
  return result;
}

/** 7.27.3.1, and with `given` its reentrant form. */
export function asctime(call: Call, time: Pointer, given?: Pointer): Pointer {
  return printTime(call, membersOfArgument(call, time), given);
}

/** 7.27.3.2: `asctime(localtime(timer))`, so it overwrites the shared broken-down time too. */
export function ctime(call: Call, timer: Pointer, given?: Pointer): Pointer {
  const time = brokenDownArgument(call, timer);
  const result = printTime(call, (name) => (name === "tm_isdst" ? 0 : time[name]), given);
  const sharedTime = given ? null : call.get(SHARED_TIME);
  const { int } = call.types;
  // A `struct tm` starts with the members of a `BrokenDownTime`, in their order.
  if (sharedTime) {
    for (const [index, value] of Object.values(time).entries())
      call.store(int, sharedTime.plus(index * int.size), value);
  }
  return result;
}
