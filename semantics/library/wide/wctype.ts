/** 7.30: <wctype.h>. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { invalidArgument } from "../arguments.js";
import { NARROW } from "../characters.js";
import { CLASSES, type ClassName, toLower, toUpper } from "../ctype.js";
import { READS_ONLY } from "../features.js";
import { type Call, define, type Header } from "../interface.js";
import { UTF8_LOCALE } from "../multibyte.js";
import { weof } from "./character-conversion.js";
import { inUnicodeClass, type Mapping, mapUnicodeCase } from "./unicode.js";

export const DEFINE_WEOF = "#ifndef WEOF\n#define WEOF ((wint_t)-1)\n#endif\n";

const CLASS_NAMES = Object.keys(CLASSES) as ClassName[];
const MAPPINGS: readonly Mapping[] = ["tolower", "toupper"];

/** 7.30.1p5. */
function checked(call: Call, code: number): number {
  if (fits(code, call.types.wchar_t) || code === weof(call)) return code;
  throw invalidArgument(call, { kind: "wide-character", value: code }, "7.30.1p5");
}

export function isInClass(call: Call, name: ClassName, code: number): number {
  if (checked(call, code) < 0x80) return Number(CLASSES[name].has(code));
  return Number(call.get(UTF8_LOCALE) && inUnicodeClass(name, code));
}

export function mapCase(call: Call, mapping: Mapping, code: number): number {
  if (code < 0x80) return mapping === "tolower" ? toLower(code) : toUpper(code);
  return call.get(UTF8_LOCALE) ? mapUnicodeCase(mapping, code) : code;
}

/** A `wctype_t` or `wctrans_t` is a position counted from 1, plus this when it was made under "C.UTF-8". */
const MADE_IN_UTF8 = 16;

function descriptorOf(call: Call, names: readonly string[], name: Pointer): number {
  const position = names.indexOf(NARROW.read(call, name)) + 1;
  return position > 0 && call.get(UTF8_LOCALE) ? position + MADE_IN_UTF8 : position;
}

/** Undefined for the descriptor 0, which stands for an unknown name. */
function described<Name>(call: Call, names: readonly Name[], descriptor: Integer, maker: string): Name | undefined {
  if (descriptor === 0) return undefined;
  const clause = maker === "wctype" ? "7.30.2.2.1p2" : "7.30.3.2.1p2";
  const madeInUtf8 = descriptor > MADE_IN_UTF8;
  const name = names[Number(descriptor) - (madeInUtf8 ? MADE_IN_UTF8 : 0) - 1];
  if (!name) throw invalidArgument(call, { kind: "not-returned-by", value: descriptor, maker }, clause);
  if (madeInUtf8 === call.get(UTF8_LOCALE)) return name;
  throw undefinedBehaviour("stale-locale-descriptor", { function: call.name, maker }, { clause });
}

/** 7.30.2.2.1. */
function iswctype(call: Call, code: number, descriptor: Integer): number {
  const name = described(call, CLASS_NAMES, descriptor, "wctype");
  checked(call, code);
  return name ? isInClass(call, name, code) : 0;
}

/** 7.30.3.2.1. */
function towctrans(call: Call, code: number, descriptor: Integer): number {
  const mapping = described(call, MAPPINGS, descriptor, "wctrans");
  checked(call, code);
  return mapping ? mapCase(call, mapping, code) : code;
}

export const WCTYPE_H: Header = {
  name: "wctype.h",
  text: `#include <bits/wint_t.h>
typedef unsigned long wctype_t;
typedef unsigned long wctrans_t;
${DEFINE_WEOF}`,
  functions: [
    ...CLASS_NAMES.map((name) =>
      define(`int isw${name}(wint_t)`, (call: Call, code: number) => isInClass(call, name, code), READS_ONLY),
    ),
    define("int iswctype(wint_t, wctype_t)", iswctype, READS_ONLY),
    define(
      "wctype_t wctype(const char *)",
      (call: Call, name: Pointer) => descriptorOf(call, CLASS_NAMES, name),
      READS_ONLY,
    ),
    define(
      "wint_t towlower(wint_t)",
      (call: Call, code: number) => mapCase(call, "tolower", checked(call, code)),
      READS_ONLY,
    ),
    define(
      "wint_t towupper(wint_t)",
      (call: Call, code: number) => mapCase(call, "toupper", checked(call, code)),
      READS_ONLY,
    ),
    define("wint_t towctrans(wint_t, wctrans_t)", towctrans, READS_ONLY),
    define(
      "wctrans_t wctrans(const char *)",
      (call: Call, name: Pointer) => descriptorOf(call, MAPPINGS, name),
      READS_ONLY,
    ),
  ],
};
