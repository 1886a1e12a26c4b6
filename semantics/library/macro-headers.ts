/** The headers of glibc and BSD that are only macros, and so need no operating system. */
import { header } from "./header-text.js";
import type { Header } from "./interface.js";

const WIDTHS = [16, 32, 64];

/** The conversions between the target's byte order and `order`. */
function byteOrder(order: string, prefix: string): string {
  const defining = (body: (width: number) => string): string =>
    WIDTHS.map((n) => `#define hto${prefix}${n}(x) ${body(n)}\n#define ${prefix}${n}toh(x) ${body(n)}`).join("\n");
  return `#define __${order}_ENDIAN __ORDER_${order}_ENDIAN__
#define ${order}_ENDIAN __${order}_ENDIAN
#if __BYTE_ORDER__ == __ORDER_${order}_ENDIAN__
${defining((n) => `((__UINT${n}_TYPE__)(x))`)}
#else
${defining((n) => `__builtin_bswap${n}(x)`)}
#endif
`;
}

const EXIT_CODES =
  "USAGE DATAERR NOINPUT NOUSER NOHOST UNAVAILABLE SOFTWARE OSERR OSFILE CANTCREAT IOERR TEMPFAIL PROTOCOL NOPERM CONFIG";

export const MACRO_HEADERS: readonly Header[] = [
  header(
    "endian.h",
    () => `#define __BYTE_ORDER __BYTE_ORDER__
#define BYTE_ORDER __BYTE_ORDER
${byteOrder("LITTLE", "le")}${byteOrder("BIG", "be")}`,
  ),
  header("sys/cdefs.h", () => "#define __BEGIN_DECLS\n#define __END_DECLS\n#define __P(parameters) parameters"),
  header(
    "features.h",
    () => `#include <sys/cdefs.h>
#define __WORDSIZE (__SIZEOF_POINTER__ * 8)
#define __GNUC_PREREQ(major, minor) (__GNUC__ > (major) || (__GNUC__ == (major) && __GNUC_MINOR__ >= (minor)))`,
  ),
  header("byteswap.h", () => WIDTHS.map((n) => `#define bswap_${n}(x) __builtin_bswap${n}(x)`).join("\n")),
  header("sysexits.h", () =>
    ["#define EX_OK 0", ...EXIT_CODES.split(" ").map((name, index) => `#define EX_${name} ${64 + index}`)].join("\n"),
  ),
  header(
    "sys/param.h",
    () => `#include <endian.h>
#include <limits.h>
#include <sys/types.h>
#define MAXPATHLEN 4096
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define howmany(total, each) (((total) + ((each) - 1)) / (each))
#define roundup(total, each) (howmany(total, each) * (each))`,
  ),
];
