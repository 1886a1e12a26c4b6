/** The built-in targets, and those that users describe. */
import { basicTypes } from "./basic-types.js";
import type { FloatFormat, FloatLayout, Target } from "./target.js";
import type { SizeAndAlignment } from "./types.js";

const bytes = (size: number, alignment: number = size): SizeAndAlignment => ({ size, alignment });
const flags = (...names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, "1"]));

const LINUX = flags("__linux__", "__linux", "__gnu_linux__", "__unix__", "__unix", "__ELF__");

const x86_64: Target = {
  name: "x86_64",
  endian: "little",
  charIsSigned: true,
  short: bytes(2),
  int: bytes(4),
  long: bytes(8),
  longLong: bytes(8),
  int128: bytes(16),
  pointer: bytes(8),
  float: { ...bytes(4), format: "binary32" },
  double: { ...bytes(8), format: "binary64" },
  longDouble: { ...bytes(16), format: "x87" },
  maxAlignment: 16,
  sizeType: "unsigned long",
  ptrdiffType: "long",
  wcharType: "int",
  wintType: "unsigned int",
  bitFields: "system-v",
  macros: { ...LINUX, ...flags("__x86_64__", "__x86_64", "__amd64__", "__amd64", "__LP64__", "_LP64") },
};

const aarch64: Target = {
  ...x86_64,
  name: "aarch64",
  charIsSigned: false,
  longDouble: { ...bytes(16), format: "binary128" },
  wcharType: "unsigned int",
  bitFields: "aapcs",
  macros: { ...LINUX, ...flags("__aarch64__", "__AARCH64EL__", "__LP64__", "_LP64"), __ARM_ARCH: "8" },
};

/** Floating arithmetic has no excess precision, as under GCC's `-msse2 -mfpmath=sse`. */
const i386: Target = {
  ...x86_64,
  name: "i386",
  long: bytes(4),
  longLong: bytes(8, 4),
  int128: null,
  pointer: bytes(4),
  double: { ...bytes(8, 4), format: "binary64" },
  longDouble: { ...bytes(12, 4), format: "x87" },
  sizeType: "unsigned int",
  ptrdiffType: "int",
  wcharType: "long",
  macros: { ...LINUX, ...flags("__i386__", "__i386", "__ILP32__", "_ILP32") },
};

/** As MinGW-w64 has it. */
const win64: Target = {
  ...x86_64,
  name: "win64",
  long: bytes(4),
  sizeType: "unsigned long long",
  ptrdiffType: "long long",
  wcharType: "unsigned short",
  wintType: "unsigned short",
  bitFields: "microsoft",
  macros: {
    ...flags("__x86_64__", "__x86_64", "__amd64__", "__amd64", "_WIN32", "_WIN64", "__MINGW32__", "__MINGW64__"),
    ...flags("__WIN32__", "__WIN32", "__WIN64__", "__WIN64", "__WINNT__", "__WINNT"),
    // There is one calling convention, so these choose nothing.
    __cdecl: "",
    __stdcall: "",
    __fastcall: "",
  },
};

/** 32-bit Linux. `long double` is `double`, as under GCC's `-mlong-double-64`. */
const powerpc: Target = {
  ...i386,
  name: "powerpc",
  endian: "big",
  charIsSigned: false,
  longLong: bytes(8),
  double: x86_64.double,
  longDouble: x86_64.double,
  macros: { ...LINUX, ...flags("__powerpc__", "__PPC__", "_ARCH_PPC", "__BIG_ENDIAN__", "_BIG_ENDIAN") },
};

const avr: Target = {
  name: "avr",
  endian: "little",
  charIsSigned: true,
  short: bytes(2, 1),
  int: bytes(2, 1),
  long: bytes(4, 1),
  longLong: bytes(8, 1),
  int128: null,
  pointer: bytes(2, 1),
  float: { ...bytes(4, 1), format: "binary32" },
  double: { ...bytes(4, 1), format: "binary32" },
  longDouble: { ...bytes(8, 1), format: "binary64" },
  maxAlignment: 1,
  sizeType: "unsigned int",
  ptrdiffType: "int",
  wcharType: "int",
  wintType: "int",
  bitFields: "packed",
  macros: flags("__AVR__", "__AVR", "__ELF__"),
};

export const TARGETS = { x86_64, aarch64, i386, win64, powerpc, avr } as const satisfies Record<string, Target>;

/** Gives back a field's value when it is valid; `field` names it in the error when it is not. */
type Check<Value> = (value: unknown, field: string) => Value;

function invalid(field: string, expected: string): never {
  throw new Error(`the target's "${field}" must be ${expected}`);
}

function oneOf<const Value>(...choices: Value[]): Check<Value> {
  return (value, field) =>
    choices.find((choice) => choice === value) ??
    invalid(field, `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function layout(...sizes: number[]): Check<SizeAndAlignment> {
  return (value, field) => {
    if (!isObject(value)) return invalid(field, 'an object with a "size" and an "alignment"');
    const size = oneOf(...sizes)(value.size, `${field}.size`);
    const alignments = [1, 2, 4, 8, 16].filter((alignment) => size % alignment === 0);
    return { size, alignment: oneOf(...alignments)(value.alignment, `${field}.alignment`) };
  };
}

const FORMAT_SIZES: Readonly<Record<FloatFormat, number[]>> = {
  binary32: [4],
  binary64: [8],
  x87: [10, 12, 16],
  binary128: [16],
};
const FORMATS: readonly FloatFormat[] = ["binary32", "binary64", "x87", "binary128"];

const floatLayout: Check<FloatLayout> = (value, field) => {
  if (!isObject(value)) return invalid(field, 'an object with a "format", a "size" and an "alignment"');
  const format = oneOf(...FORMATS)(value.format, `${field}.format`);
  return { ...layout(...FORMAT_SIZES[format])(value, field), format };
};

const macroTable: Check<Record<string, string>> = (value, field) => {
  if (!isObject(value)) return invalid(field, "an object from macro names to strings");
  const entries = Object.entries(value).map(([name, text]): [string, string] =>
    /^[A-Za-z_]\w*$/.test(name) && typeof text === "string" && !/[\r\n]/.test(text)
      ? [name, text]
      : invalid(`${field}.${name}`, "a string of one line, named by an identifier"),
  );
  return Object.fromEntries(entries);
};

function fieldChecks(): { readonly [Field in keyof Target]: Check<Target[Field]> } {
  const signed = ["short", "int", "long", "long long"] as const;
  const unsigned = signed.map((name) => `unsigned ${name}` as const);
  return {
    name: (value, field) => (typeof value === "string" && value ? value : invalid(field, "a string")),
    endian: oneOf("little", "big"),
    charIsSigned: oneOf(true, false),
    short: layout(2, 4, 8),
    int: layout(2, 4, 8),
    long: layout(4, 8),
    longLong: layout(8),
    int128: (value, field) => (value === null ? null : layout(16)(value, field)),
    pointer: layout(2, 4, 8),
    float: floatLayout,
    double: floatLayout,
    longDouble: floatLayout,
    maxAlignment: oneOf(1, 2, 4, 8, 16, 32, 64),
    sizeType: oneOf(...unsigned),
    ptrdiffType: oneOf(...signed),
    wcharType: oneOf(...signed, ...unsigned),
    wintType: oneOf(...signed, ...unsigned),
    bitFields: oneOf("system-v", "aapcs", "microsoft", "packed"),
    macros: macroTable,
  };
}

/** The target that a JSON file describes. It gives every field, or names a built-in "base" and gives what differs. */
export function targetFrom(json: unknown): Target {
  if (!isObject(json)) throw new Error("a target must be a JSON object");
  const { base, ...given } = json;
  const names = Object.keys(TARGETS) as (keyof typeof TARGETS)[];
  const inherited = base === undefined ? { macros: {} } : TARGETS[oneOf(...names)(base, "base")];
  const fields: Record<string, unknown> = { ...inherited, name: "custom", ...given };
  const checks = fieldChecks();
  const stray = Object.keys(given).find((field) => !Object.hasOwn(checks, field));
  if (stray !== undefined) {
    throw new Error(`a target has no field ${JSON.stringify(stray)}; it has base, ${Object.keys(checks).join(", ")}`);
  }
  const entries = Object.entries(checks).map(([field, check]) => {
    if (!(field in fields)) throw new Error(`the target lacks "${field}"; give it, or a "base" such as "x86_64"`);
    return [field, check(fields[field], field)];
  });
  return mustCohere(Object.fromEntries(entries) as Target);
}

/** 6.2.5p8, 6.2.5p10, 6.2.8p2: what must hold between the fields. */
function mustCohere(target: Target): Target {
  if (target.int.size < target.short.size) invalid("int", 'at least as large as "short"');
  if (target.long.size < target.int.size) invalid("long", 'at least as large as "int"');
  const precision = (field: "float" | "double" | "longDouble"): number => FORMATS.indexOf(target[field].format);
  if (precision("double") < precision("float")) invalid("double", 'at least as precise as "float"');
  if (precision("longDouble") < precision("double")) invalid("longDouble", 'at least as precise as "double"');
  for (const [field, value] of Object.entries(target)) {
    if (field !== "macros" && isObject(value) && Number(value.alignment) > target.maxAlignment) {
      invalid("maxAlignment", `at least the alignment of "${field}"`);
    }
  }
  for (const field of ["sizeType", "ptrdiffType"] as const) {
    if (basicTypes(target)[target[field]].size !== target.pointer.size) invalid(field, 'a type as large as "pointer"');
  }
  return target;
}
