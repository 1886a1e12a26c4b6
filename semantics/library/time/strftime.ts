/** 7.27.3.5 and 7.29.5.1: `strftime` and `wcsftime`. The GNU dialects have glibc's further conversions and flags. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Type } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { TimeFormatFault } from "../../catalogue/library/text.js";
import { referencedByParameter, requireDisjoint, requireNonNull } from "../arguments.js";
import { asAscii, type Characters, characterAt, NARROW, type Text, WIDE, writeTerminated } from "../characters.js";
import type { ByteString, Call } from "../interface.js";
import { decodeCharacter, UTF8_LOCALE } from "../multibyte.js";
import { loadMember, memberIfSet } from "../structures.js";
import { isoWeek, type Members, MONTHS, modulo, momentOf, secondsSinceEpoch, WEEKDAYS } from "./calendar.js";

/** What `tm_zone` and `tm_gmtoff` say. ISO C knows neither, so a program need not have set them. */
interface Zone {
  name(): ByteString;
  secondsEast(): number;
}

interface Digits {
  readonly value: number | bigint;
  readonly width: number;
  readonly padding: string;
}

const digits = (value: number | bigint, width: number, padding: string = "0"): Digits => ({ value, width, padding });
const year = (tm: Members): number => 1900 + tm("tm_year");
const week = (tm: Members): { year: number; week: number } => isoWeek(year(tm), tm("tm_yday"), tm("tm_wday"));
const hourOf12 = (tm: Members): number => tm("tm_hour") % 12 || 12;
const weeksSince = (tm: Members, firstDay: number): number =>
  Math.trunc((tm("tm_yday") + 7 - modulo(tm("tm_wday") - firstDay, 7)) / 7);

function offsetText(secondsEast: number): string {
  const minutes = Math.floor(Math.abs(secondsEast) / 60);
  return (secondsEast < 0 ? "-" : "+") + String(100 * Math.floor(minutes / 60) + (minutes % 60)).padStart(4, "0");
}

/**
 * 7.27.3.5p3, and p7 for the "C" locale. Each reads only the members that the standard lists for it. A string is the
 * format that the conversion is equivalent to.
 */
const CONVERSIONS: Readonly<Record<string, string | ((tm: Members, zone: Zone) => string | Digits)>> = {
  a: (tm) => WEEKDAYS[tm("tm_wday")]?.slice(0, 3) ?? "?",
  A: (tm) => WEEKDAYS[tm("tm_wday")] ?? "?",
  b: (tm) => MONTHS[tm("tm_mon")]?.slice(0, 3) ?? "?",
  B: (tm) => MONTHS[tm("tm_mon")] ?? "?",
  c: "%a %b %e %T %Y",
  C: (tm) => digits(Math.floor(year(tm) / 100), 1),
  d: (tm) => digits(tm("tm_mday"), 2),
  D: "%m/%d/%y",
  e: (tm) => digits(tm("tm_mday"), 2, " "),
  F: "%Y-%m-%d",
  g: (tm) => digits(modulo(week(tm).year, 100), 2),
  G: (tm) => digits(week(tm).year, 1),
  h: "%b",
  H: (tm) => digits(tm("tm_hour"), 2),
  I: (tm) => digits(hourOf12(tm), 2),
  j: (tm) => digits(tm("tm_yday") + 1, 3),
  m: (tm) => digits(tm("tm_mon") + 1, 2),
  M: (tm) => digits(tm("tm_min"), 2),
  n: "\n",
  p: (tm) => (tm("tm_hour") < 12 ? "AM" : "PM"),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  S: (tm) => digits(tm("tm_sec"), 2),
  t: "\t",
  T: "%H:%M:%S",
  u: (tm) => digits(tm("tm_wday") || 7, 1),
  U: (tm) => digits(weeksSince(tm, 0), 2),
  V: (tm) => digits(week(tm).week, 2),
  w: (tm) => digits(tm("tm_wday"), 1),
  W: (tm) => digits(weeksSince(tm, 1), 2),
  x: "%m/%d/%y",
  X: "%T",
  y: (tm) => digits(modulo(year(tm), 100), 2),
  Y: (tm) => digits(year(tm), 1),
  z: (tm, zone) => (tm("tm_isdst") < 0 ? "" : offsetText(zone.secondsEast())),
  Z: (tm, zone) => zone.name() || (tm("tm_isdst") < 0 ? "" : "UTC"),
  "%": () => "%",

  k: (tm) => digits(tm("tm_hour"), 2, " "),
  l: (tm) => digits(hourOf12(tm), 2, " "),
  P: (tm) => (tm("tm_hour") < 12 ? "am" : "pm"),
  s: (tm) => digits(secondsSinceEpoch(momentOf(tm)), 1),
};

const SPECIFICATION = /%([-_0^]*)(\d*)([EO]?)(.?)/gs;
const ISO_SPECIFICATION = /^%(?:[aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%]|E[cCxXyY]|O[deHImMSuUVwWy])$/;
const GNU_CONVERSION = /^(?:[klPs]|O[bBh])$/;

function invalidFormat(call: Call, fault: TimeFormatFault, clause?: string): UndefinedBehaviour {
  return undefinedBehaviour("invalid-time-format", { function: call.name, fault }, { clause });
}

/** The members that glibc adds to `struct tm` have their own names just when the program has asked for extensions. */
function hasExtensions(call: Call): boolean {
  const tm = referencedByParameter(call, 3);
  return tm.kind === "record" && (tm.definition.layout?.members.some(({ name }) => name === "tm_zone") ?? false);
}

function requireKnown(call: Call, specification: string, conversion: string): void {
  if (ISO_SPECIFICATION.test(specification)) return;
  if (call.dialect.year >= 2023 && /^%O[bB]$/.test(specification)) return;
  if (hasExtensions(call) && (ISO_SPECIFICATION.test(`%${conversion}`) || GNU_CONVERSION.test(conversion))) return;
  throw invalidFormat(call, { kind: "unknown-conversion", source: specification });
}

/** What one specification is replaced by. Nothing longer than `room` can be stored, so no padding exceeds that. */
function convert(match: RegExpExecArray, tm: Members, zone: Zone, room: number): string {
  const [, flags, width, , letter] = match;
  const conversion = CONVERSIONS[letter];
  const result =
    typeof conversion === "string"
      ? conversion.replace(/%./g, (part) => convert([...part.matchAll(SPECIFICATION)][0], tm, zone, room))
      : conversion(tm, zone);
  const flag = flags.replaceAll("^", "").at(-1);
  const least = Math.min(Number(width), room);
  if (typeof result === "string") {
    return (flags.includes("^") && letter !== "P" ? result.toUpperCase() : result).padStart(
      least,
      flag === "0" ? "0" : " ",
    );
  }
  const text = String(result.value);
  if (flag === "-") return text.padStart(least);
  const columns = Math.max(least, result.width);
  if (flag === "_" || (flag !== "0" && result.padding === " ")) return text.padStart(columns);
  return text.replace(/\d+/, (magnitude) => magnitude.padStart(columns - text.length + magnitude.length, "0"));
}

/** The codes of the characters that `format` is replaced by. */
function expand(call: Call, format: Text, time: Pointer, room: number): number[] {
  requireNonNull(call, time, "time");
  const type = referencedByParameter(call, 3);
  const tm: Members = (name) => loadMember(call, type, time, name) as number;
  const result: number[] = [];
  const append = (text: Text, start: number, end: number): void => {
    for (let index = start; index < end; index++) result.push(characterAt(text, index));
  };
  let copied = 0;
  for (const match of asAscii(format).matchAll(SPECIFICATION)) {
    requireKnown(call, match[0], match[3] + match[4]);
    append(format, copied, match.index);
    const replacement = convert(match, tm, zoneOf(call, type, time), room);
    append(replacement, 0, replacement.length);
    copied = match.index + match[0].length;
  }
  append(format, copied, format.length);
  return result;
}

function zoneOf(call: Call, type: Type, time: Pointer): Zone {
  return {
    name() {
      const name = memberIfSet(call, type, time, "tm_zone") as Pointer | undefined;
      return name && !name.isNull ? NARROW.read(call, name) : "";
    },
    secondsEast: () => Number(memberIfSet(call, type, time, "tm_gmtoff") ?? 0),
  };
}

function formatTime<Held extends Text>(
  call: Call,
  characters: Characters<Held>,
  to: Pointer,
  room: number,
  format: Pointer,
  time: Pointer,
): number {
  requireNonNull(call, to, "destination");
  const text = characters.read(call, format);
  if (typeof text === "string") requireMultibyte(call, text);
  const size = characters.size(call);
  const result = expand(call, text, time, Math.min(room, (to.high - to.offset) / size));
  const written = Math.min(result.length + 1, room) * size;
  requireDisjoint(call, to, written, format, (text.length + 1) * size, characters.clause("7.27.3.5p2", "7.29.1p4"));
  if (result.length < room) writeTerminated(call, characters, to, characters.of(result));
  // 7.27.3.5p8: what does not fit leaves the array indeterminate.
  else if (room > 0) call.fill(to, written, null);
  return result.length < room ? result.length : 0;
}

/** 7.27.3.5p2. Every byte is a character in the "C" locale. */
function requireMultibyte(call: Call, format: ByteString): void {
  if (!/[\x80-\xff]/.test(format) || !call.get(UTF8_LOCALE)) return;
  for (let position = 0; position < format.length; ) {
    const decoded = decodeCharacter(call, format, position, Number.POSITIVE_INFINITY);
    if (typeof decoded !== "object") throw invalidFormat(call, { kind: "encoding", position }, "7.27.3.5p2");
    position += decoded.length;
  }
}

export function strftime(call: Call, to: Pointer, room: Integer, format: Pointer, time: Pointer): number {
  return formatTime(call, NARROW, to, Number(room), format, time);
}

export function wcsftime(call: Call, to: Pointer, room: Integer, format: Pointer, time: Pointer): number {
  return formatTime(call, WIDE, to, Number(room), format, time);
}
