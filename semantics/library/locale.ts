/** 7.11: <locale.h>. There are two locales, "C" and "C.UTF-8", which differ only in `LC_CTYPE`. */

import { NULL, type Pointer } from "../../memory-model/pointer.js";
import { alignmentOf, sizeOf } from "../../memory-model/types.js";
import { limitsOf } from "../arithmetic/index.js";
import { invalidArgument, referencedByResult } from "./arguments.js";
import { NARROW } from "./characters.js";
import { setErrno } from "./errno.js";
import { EXTENDED } from "./features.js";
import { LOCALE } from "./hidden-state.js";
import { type ByteString, type Call, type Cell, define, type Header } from "./interface.js";
import { UTF8_LOCALE } from "./multibyte.js";
import { lastingString, type OwnedString, ownedString } from "./owned.js";
import { environmentValue } from "./stdlib/environment.js";
import { storeMembers } from "./structures.js";

/** By glibc's numbers. */
// biome-ignore format: a plain list
const CATEGORIES = [
  "LC_CTYPE", "LC_NUMERIC", "LC_TIME", "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES", "LC_ALL", "LC_PAPER", "LC_NAME",
  "LC_ADDRESS", "LC_TELEPHONE", "LC_MEASUREMENT", "LC_IDENTIFICATION",
];

const PARTS = CATEGORIES.filter((category) => category !== "LC_ALL");

type Names = Readonly<Record<string, ByteString>>;

/** The name of the locale of each category that is not "C". */
const NAMES: Cell<Names> = { name: "locale", initial: {} };
const RESULTS: Cell<readonly OwnedString[]> = { name: "setlocale", initial: [] };
const CONVENTIONS: Cell<Pointer | null> = { name: "localeconv", initial: null };

const partsOf = (category: string): readonly string[] => (category === "LC_ALL" ? PARTS : [category]);

/** One name, or for `LC_ALL` a list of them when the categories differ. */
function nameOf(names: Names, category: string): ByteString {
  const each = partsOf(category).map((part) => names[part] ?? "C");
  return new Set(each).size === 1 ? each[0] : PARTS.map((part, index) => `${part}=${each[index]}`).join(";");
}

/** The locale that `request` gives to the category `part`, or null when there is no such locale. */
function resolve(call: Call, category: string, part: string, request: ByteString): ByteString | null {
  let name: ByteString | undefined = request;
  if (request === "") {
    name = ["LC_ALL", part, "LANG"].map((variable) => environmentValue(call, variable)).find(Boolean) ?? "C";
  } else if (category === "LC_ALL" && request.includes(";")) {
    name = request
      .split(";")
      .find((entry) => entry.startsWith(`${part}=`))
      ?.slice(part.length + 1);
  }
  if (name === "C" || name === "POSIX") return "C";
  return name !== undefined && /^C\.[Uu][Tt][Ff]-?8$/.test(name) ? name : null;
}

/** 7.11.1.1. */
function setlocale(call: Call, number: number, locale: Pointer): Pointer {
  const category = CATEGORIES[number];
  if (!category) throw invalidArgument(call, { kind: "category", value: number });
  if (!locale.isNull && !select(call, category, NARROW.read(call, locale))) {
    setErrno(call, "ENOENT");
    return NULL;
  }
  return lastingString(call, RESULTS, nameOf(call.get(NAMES), category));
}

function select(call: Call, category: string, request: ByteString): boolean {
  const names = { ...call.get(NAMES) };
  for (const part of partsOf(category)) {
    const name = resolve(call, category, part, request);
    if (name === null) return false;
    if (name === "C") delete names[part];
    else names[part] = name;
  }
  call.touches(LOCALE, "writes");
  call.set(NAMES, names);
  call.set(UTF8_LOCALE, "LC_CTYPE" in names);
  releaseReplacedNames(call, names);
  return true;
}

/** 7.11.1.1p8. As in glibc, "C" lasts, and any other name only while a category has it. */
function releaseReplacedNames(call: Call, names: Names): void {
  const inUse = new Set(["C", ...CATEGORIES.map((category) => nameOf(names, category))]);
  const results = call.get(RESULTS);
  for (const { text, pointer } of results) if (!inUse.has(text)) call.release(pointer.block);
  call.set(
    RESULTS,
    results.filter(({ text }) => inUse.has(text)),
  );
}

// biome-ignore format: a plain list
const TEXT_MEMBERS = [
  "decimal_point", "thousands_sep", "grouping", "int_curr_symbol", "currency_symbol", "mon_decimal_point",
  "mon_thousands_sep", "mon_grouping", "positive_sign", "negative_sign",
];

// biome-ignore format: a plain list
const NUMBER_MEMBERS = [
  "int_frac_digits", "frac_digits", "p_cs_precedes", "p_sep_by_space", "n_cs_precedes", "n_sep_by_space",
  "p_sign_posn", "n_sign_posn", "int_p_cs_precedes", "int_p_sep_by_space", "int_n_cs_precedes", "int_n_sep_by_space",
  "int_p_sign_posn", "int_n_sign_posn",
];

/** 7.11.2.1, with the values of 7.11p2. */
function localeconv(call: Call): Pointer {
  const made = call.get(CONVENTIONS);
  if (made) return made;
  const type = referencedByResult(call);
  const result = call.allocate("static", sizeOf(type), { alignment: alignmentOf(type), zeroed: true, readOnly: true });
  const empty = ownedString(call, "");
  storeMembers(call, type, result, {
    ...Object.fromEntries(TEXT_MEMBERS.map((name) => [name, empty])),
    ...Object.fromEntries(NUMBER_MEMBERS.map((name) => [name, limitsOf(call.types.char).max])),
    decimal_point: ownedString(call, "."),
  });
  call.set(CONVENTIONS, result);
  return result;
}

export const LOCALE_H: Header = {
  name: "locale.h",
  get text(): string {
    return `#undef NULL
#define NULL ((void *)0)
${CATEGORIES.map((category, number) => `#define ${category} ${number}`).join("\n")}
#if ${EXTENDED}
#include <bits/locale_t.h>
${CATEGORIES.map((category, number) => `#define ${category}_MASK ${category === "LC_ALL" ? 0x1fbf : 1 << number}`).join("\n")}
#define LC_GLOBAL_LOCALE ((locale_t)-1)
#endif
struct lconv {
  char *${TEXT_MEMBERS.join(", *")};
  char ${NUMBER_MEMBERS.join(", ")};
};
`;
  },
  functions: [
    define("char *setlocale(int, const char *)", setlocale),
    define("struct lconv *localeconv(void)", localeconv),
  ],
};
