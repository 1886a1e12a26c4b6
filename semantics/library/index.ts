/** The bundled headers, and the functions and objects that they declare. */

import { ASSERT_H } from "./assert.js";
import { BUILTINS_H } from "./builtins.js";
import { CEXPLORE_H } from "./cexplore.js";
import { COMPLEX_H, COMPLEX_INTERCHANGE_H } from "./complex.js";
import { CTYPE_H } from "./ctype.js";
import { withEmptyRanges } from "./empty-ranges.js";
import { ERR_H } from "./err.js";
import { ERRNO_H } from "./errno.js";
import { FENV_H } from "./fenv.js";
import { FREESTANDING_HEADERS } from "./freestanding/index.js";
import { GETOPT_CORE_H, GETOPT_H } from "./getopt.js";
import type { Header, LibraryFunction, LibraryObject } from "./interface.js";
import { INTTYPES_H } from "./inttypes.js";
import { LIBGEN_H } from "./libgen.js";
import { LOCALE_H } from "./locale.js";
import { MACRO_HEADERS } from "./macro-headers.js";
import { MATH_H, MATH_INTERCHANGE_H } from "./math/index.js";
import { POSIX_HEADERS } from "./posix/index.js";
import { PTHREAD_H, PTHREAD_TYPES_H } from "./pthread.js";
import { SCHED_H } from "./sched.js";
import { SEMAPHORE_H } from "./semaphore.js";
import { SETJMP_H } from "./setjmp.js";
import { SIGNAL_HEADERS } from "./signal/index.js";
import { STDARG_H } from "./stdarg.js";
import { STDATOMIC_H } from "./stdatomic.js";
import { STDBIT_H, STDCKDINT_H } from "./stdbit.js";
import { FILE_H, STDIO_H } from "./stdio/index.js";
import { ALLOCA_H, MALLOC_H } from "./stdlib/allocation.js";
import { STDLIB_H } from "./stdlib/index.js";
import { MEMORY_H, STRING_H, STRINGS_H } from "./string/index.js";
import { TGMATH_H } from "./tgmath.js";
import { THREADS_H } from "./threads.js";
import { SYS_TIME_H, TIME_H, TIME_T_H, TIMESPEC_H } from "./time/index.js";
import { MBSTATE_H } from "./wide/conversion-state.js";
import { UCHAR_H, WCHAR_H } from "./wide/wchar.js";
import { WCTYPE_H } from "./wide/wctype.js";

// biome-ignore format: one header a line
export const HEADERS: readonly Header[] = [
  ...FREESTANDING_HEADERS,
  STDARG_H,
  SETJMP_H,
  CEXPLORE_H,
  MATH_H,
  MATH_INTERCHANGE_H,
  COMPLEX_H,
  COMPLEX_INTERCHANGE_H,
  TGMATH_H,
  FENV_H,
  STDIO_H,
  FILE_H,
  GETOPT_H,
  GETOPT_CORE_H,
  ERR_H,
  LIBGEN_H,
  ASSERT_H,
  BUILTINS_H,
  CTYPE_H,
  ERRNO_H,
  INTTYPES_H,
  LOCALE_H,
  ...SIGNAL_HEADERS,
  STDBIT_H,
  STDCKDINT_H,
  STDLIB_H,
  ALLOCA_H,
  MALLOC_H,
  STRING_H,
  STRINGS_H,
  MEMORY_H,
  TIME_H,
  TIME_T_H,
  SYS_TIME_H,
  WCHAR_H,
  UCHAR_H,
  WCTYPE_H,
  MBSTATE_H,
  TIMESPEC_H,
  STDATOMIC_H,
  THREADS_H,
  PTHREAD_H,
  PTHREAD_TYPES_H,
  SEMAPHORE_H,
  SCHED_H,
  ...MACRO_HEADERS,
  ...POSIX_HEADERS,
];

export const LIBRARY_OBJECTS: readonly LibraryObject[] = [...new Set(HEADERS.flatMap(({ objects }) => objects ?? []))];

/**
 * The C text of a bundled header, or null when there is none of that name. From `prototypesAt` on, each line is a directive
 * or declares one function.
 */
export function headerSource(name: string): { readonly text: string; readonly prototypesAt: number } | null {
  const header = HEADERS.find((candidate) => candidate.name === name);
  if (!header) return null;
  // Each condition is stated once, since evaluating them is much of the time of a small program.
  const byCondition = new Map<string | undefined, string>();
  for (const { prototype, traits } of header.functions)
    if (prototype !== null)
      byCondition.set(traits.declaredIf, `${byCondition.get(traits.declaredIf) ?? ""}${prototype};\n`);
  const prototypes = [...byCondition].map(([condition, text]) =>
    condition ? `#if ${condition}\n${text}#endif\n` : text,
  );
  const guard = `__CEXPLORE_${name.toUpperCase().replace(/\W/g, "_")}`;
  // 7.1.2p4: <assert.h> alone has an effect each time that it is included.
  const [opening, closing] = name === "assert.h" ? ["", ""] : [`#ifndef ${guard}\n#define ${guard}\n`, "#endif\n"];
  const start = `${opening}${header.text}\n`;
  return { text: start + prototypes.join("") + closing, prototypesAt: start.length };
}

type Index = Map<string, { readonly definition: LibraryFunction; readonly header: string }>;

function indexOf(headers: readonly Header[]): Index {
  const index: Index = new Map();
  for (const header of headers) {
    for (const definition of header.functions) {
      if (!index.has(definition.name))
        index.set(definition.name, { definition: withEmptyRanges(definition), header: header.name });
    }
  }
  return index;
}

/** They have hundreds of functions, each with a width at the end of its name, and few programs name one. */
const INTERCHANGE_HEADERS = [MATH_INTERCHANGE_H, COMPLEX_INTERCHANGE_H];
let usual: Index | undefined;
let interchange: Index | undefined;

function entryFor(name: string): ReturnType<Index["get"]> {
  usual ??= indexOf(HEADERS.filter((header) => !INTERCHANGE_HEADERS.includes(header)));
  if (usual.has(name) || !/f\d+x?$/.test(name)) return usual.get(name);
  interchange ??= indexOf(INTERCHANGE_HEADERS);
  return interchange.get(name);
}

export function libraryFunction(name: string): LibraryFunction | undefined {
  return entryFor(name)?.definition;
}

export function libraryObject(name: string): LibraryObject | undefined {
  return LIBRARY_OBJECTS.find((object) => object.name === name);
}

/** The header to include for a library function, object, macro or typedef name. */
export function headerDeclaring(name: string): string | undefined {
  const header = entryFor(name)?.header;
  if (header !== undefined) return publicHeader(header);
  if (!/^\w+$/.test(name)) return undefined;
  const declaration = new RegExp(`^\\s*(?:#\\s*define\\s+${name}\\b|(?:typedef|extern|\\}).*[ *}]${name};)`, "m");
  const declaring = HEADERS.filter(({ text }) => declaration.test(text));
  const found = declaring.find((candidate) => !candidate.name.startsWith("bits/")) ?? declaring[0];
  return found && publicHeader(found.name);
}

/** The header itself, or for one in bits/, the first that includes it. */
function publicHeader(name: string): string {
  if (!name.startsWith("bits/")) return name;
  return HEADERS.find((outer) => !outer.name.startsWith("bits/") && outer.text.includes(`<${name}>`))?.name ?? name;
}

const SYSTEM_FOLDERS = /^(?:sys|net|netinet|arpa|linux|asm|mach|machine|X11|GL|SDL2?|openssl|avr|util)\//;
const SYSTEM_HEADERS = `aio alloca arm_neon assert byteswap complex conio cpuid ctype curses direct dirent dlfcn dos elf
  endian err errno error execinfo fcntl features fenv fnmatch ftw getopt glob grp iconv ifaddrs intrin inttypes io
  langinfo libgen libintl locale malloc math memory monetary mqueue ncurses netdb omp poll process pthread pwd quadmath
  regex sched search semaphore setjmp signal spawn stdarg stdatomic stdbit stdckdint stdio stdlib string strings sysexits
  syslog termios tgmath threads time uchar ucontext unistd utime wchar wctype windows winsock2 wordexp`;

/** Whether real systems have this header, so that to include it when we lack it is unsupported rather than an error. */
export function isSystemHeader(name: string): boolean {
  if (SYSTEM_FOLDERS.test(name) || /^\w+intrin\.h$/.test(name)) return true;
  return SYSTEM_HEADERS.split(/\s+/).some((stem) => name.toLowerCase() === `${stem}.h`);
}
