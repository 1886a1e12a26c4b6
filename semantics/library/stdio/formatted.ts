/** The `printf` and `scanf` families (7.21.6, 7.29.2): where the characters go to, or come from. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { invalidArgument, requireDisjoint, requireNonNull, variableArguments } from "../arguments.js";
import { setErrno } from "../errno.js";
import { FROM_C23, FROM_C99, GNU, POSIX } from "../features.js";
import { openFileIfAny } from "../files/descriptors.js";
import { type Argument, type Call, define, type LibraryFunction, type Traits } from "../interface.js";
import { allocateOrFail, MAY_FAIL } from "../stdlib/allocation.js";
import type { Family } from "./format.js";
import { Formatted } from "./format-arguments.js";
import { textSource } from "./input-items.js";
import { Printer } from "./print.js";
import { scan } from "./scan.js";
import { stdin, stdout, streamOf } from "./stream.js";
import { readText, unitSize, warnIfOverstated, writeText } from "./text.js";
import { prepared, Reader, send, writeWhole } from "./transfer.js";
import { externalForm, wideSource } from "./wide-stream.js";

function printToStream(formatted: Formatted, file: Pointer): number {
  const { call, wide } = formatted;
  const stream = prepared(call, streamOf(call, file), wide ? "wide" : "byte", "output");
  const printer = new Printer(formatted);
  return send(call, stream, externalForm(call, printer.text())) ? printer.result : -1;
}

function printToStandardOutput(formatted: Formatted): number {
  return printToStream(formatted, stdout(formatted.call));
}

function printToDescriptor(formatted: Formatted, descriptor: number): number {
  const { call } = formatted;
  const printer = new Printer(formatted);
  const error = writeWhole(call, openFileIfAny(call, descriptor), externalForm(call, printer.text()));
  if (error) setErrno(call, error);
  return error ? -1 : printer.result;
}

/** 7.21.6.5, 7.21.6.6, 7.29.2.3. `size` counts the null, and is absent for `sprintf`. */
function printToArray(formatted: Formatted, array: Pointer, size?: Integer): number {
  const { call, wide } = formatted;
  const room = Number(size ?? Number.POSITIVE_INFINITY) - 1;
  const printer = new Printer(formatted, Math.max(room, 0));
  if (room >= 0) {
    const unit = unitSize(call, wide);
    const written = (printer.keptLength + 1) * unit;
    const clause = wide ? "7.29.2.3p2" : size === undefined ? "7.21.6.6p2" : "7.21.6.5p2";
    requireNonNull(call, array, "destination");
    call.check(array, written, "write");
    for (const source of [formatted.extent, ...printer.sources])
      requireDisjoint(call, array, written, source.start, source.size, clause);
    writeText(call, array, printer.text(), true);
    if (size !== undefined) warnIfOverstated(call, array, (room + 1) * unit);
  }
  return wide && printer.count > room ? -1 : printer.result;
}

/** After a failure the pointer is indeterminate. */
function printToAllocation(formatted: Formatted, result: Pointer): number {
  const { call } = formatted;
  const printer = new Printer(formatted);
  const text = printer.text();
  const array = printer.failed ? NULL : allocateOrFail(call, text.length + 1);
  if (array.isNull) {
    call.fill(result, call.target.pointer.size, null);
    return -1;
  }
  writeText(call, array, text, true);
  call.store(call.types["char *"], result, array);
  return printer.result;
}

function scanStream(formatted: Formatted, file: Pointer): number {
  const { call, wide } = formatted;
  const reader = new Reader(call, prepared(call, streamOf(call, file), wide ? "wide" : "byte", "input"));
  const result = scan(formatted, wide ? wideSource(call, reader) : reader, null, () => reader.shortfall());
  reader.finish();
  return result;
}

function scanStandardInput(formatted: Formatted): number {
  return scanStream(formatted, stdin(formatted.call));
}

function scanString(formatted: Formatted, start: Pointer): number {
  const { call, wide } = formatted;
  const text = readText(call, start, wide);
  const origin = { start, size: (text.length + 1) * unitSize(call, wide) };
  return scan(formatted, textSource(text), origin, () => ({ kind: "end of string" }));
}

/** A function and its `v` form. `leading` are the parameters before the format, whose values `run` receives. */
function pair(
  name: string,
  leading: readonly string[],
  run: (formatted: Formatted, ...values: never[]) => number,
  traits?: Traits,
  listTraits: Traits | undefined = traits,
): LibraryFunction[] {
  const wide = name.includes("w");
  const family: Family = name.endsWith("printf") ? "print" : "scan";
  const parameters = [...leading, wide ? "const wchar_t *" : "const char *"].join(", ");
  const fixed = leading.length + 1;
  const start = (call: Call, values: Value[], rest: readonly Argument[], skipped: number | null): number => {
    const formatted = new Formatted(call, family, wide, values[fixed - 1] as Pointer, rest, skipped);
    return run(formatted, ...(values.slice(0, fixed - 1) as never[]));
  };
  const variadic = (call: Call, ...values: Value[]): number => {
    return start(call, values, variableArguments(call, values, fixed), fixed);
  };
  const listed = (call: Call, ...values: Value[]): number => {
    // A call that has to wait for the stream starts again, and the list can be taken only once.
    if (leading.length === 0) streamOf(call, family === "print" ? stdout(call) : stdin(call));
    else if (name.startsWith("f")) streamOf(call, values[0] as Pointer);
    return start(call, values, call.takeArguments(values[fixed] as Pointer), null);
  };
  return [
    define(`int ${name}(${parameters}, ...)`, variadic, { ...traits, format: { family, wide, fixed } }),
    define(`int v${name}(${parameters}, __builtin_va_list)`, listed, {
      ...listTraits,
      format: { family, wide, fixed },
    }),
  ];
}

export const FORMATTED_FUNCTIONS = [
  ...pair("fprintf", ["FILE *"], printToStream),
  ...pair("printf", [], printToStandardOutput),
  ...pair("sprintf", ["char *"], printToArray),
  ...pair("snprintf", ["char *", "size_t"], printToArray, FROM_C99),
  ...pair("dprintf", ["int"], printToDescriptor, POSIX),
  ...pair("asprintf", ["char **"], printToAllocation, { ...GNU, ...MAY_FAIL }),
  ...pair("fscanf", ["FILE *"], scanStream, {}, FROM_C99),
  ...pair("scanf", [], scanStandardInput, {}, FROM_C99),
  ...pair("sscanf", ["const char *"], scanString, {}, FROM_C99),
];

/** C23 7.24.1.3: `snprintf` of one floating value, whose format has no length modifier even for `long double`. */
function floatingToString(call: Call, array: Pointer, size: Integer, format: Pointer, value: Value): number {
  requireNonNull(call, format, "format");
  const [, start, conversion] = /^(%(?:\.\d*)?)([aefg])$/i.exec(call.readString(format)) ?? [];
  if (!conversion) throw invalidArgument(call, { kind: "floating-format" });
  const type = call.types[call.name === "strfroml" ? "long double" : "double"];
  const text = `${start}${type.rank === "double" ? "" : "L"}${conversion}\0`;
  const full = call.allocate("allocated", text.length);
  call.writeString(full, text);
  const result = printToArray(new Formatted(call, "print", false, full, [{ type, value }], null), array, size);
  call.release(full.block);
  return result;
}

export const STRFROM_FUNCTIONS = Object.entries({ d: "double", f: "float", l: "long double" }).map(([suffix, type]) =>
  define(`int strfrom${suffix}(char *, size_t, const char *, ${type})`, floatingToString, FROM_C23),
);

export const WIDE_FORMATTED_FUNCTIONS = [
  ...pair("fwprintf", ["struct _IO_FILE *"], printToStream),
  ...pair("wprintf", [], printToStandardOutput),
  ...pair("swprintf", ["wchar_t *", "size_t"], printToArray),
  ...pair("fwscanf", ["struct _IO_FILE *"], scanStream),
  ...pair("wscanf", [], scanStandardInput),
  ...pair("swscanf", ["const wchar_t *"], scanString),
];
