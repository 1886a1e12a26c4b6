/** 7.24: <string.h>, with POSIX's <strings.h>. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { requireNonNull } from "../arguments.js";
import { findFirstSet } from "../bits.js";
import { NARROW, over } from "../characters.js";
import { toLower } from "../ctype.js";
import { errorMessage, errorNumber, knownErrorMessage } from "../errno.js";
import { EXTENDED, FROM_C23, GNU, POSIX, POSIX_OR_C23, READS_ONLY, readsOnly } from "../features.js";
import { type Call, type Cell, define, type Header } from "../interface.js";
import { lastingString, type OwnedString, passingString } from "../owned.js";
import { describeSignal } from "../signal/numbers.js";
import { MAY_FAIL } from "../stdlib/allocation.js";
import { concatenate, copy, copyPadded, copyPaddedToEnd, copyToEnd, duplicate, transform } from "./copying.js";
import { locate, memccpy, memcmp, memcpy, memmem, memmove, mempcpy, memrchr, set } from "./memory.js";
import {
  compare,
  complementSpan,
  findAny,
  findFirst,
  findLast,
  findString,
  length,
  span,
  strcasestr,
} from "./searching.js";
import { strsep, strtok, strtokReentrant } from "./tokens.js";

const KNOWN_MESSAGES: Cell<readonly OwnedString[]> = { name: "strerror", initial: [] };
const UNKNOWN_MESSAGE: Cell<OwnedString | null> = { name: "strerror of an unknown error", initial: null };

/** 7.24.6.2. As in glibc, only the message for an unknown number is replaced by a later call. */
function strerror(call: Call, code: number): Pointer {
  const known = knownErrorMessage(code);
  return known ? lastingString(call, KNOWN_MESSAGES, known) : passingString(call, UNKNOWN_MESSAGE, errorMessage(code));
}

/** POSIX's form, which returns an error number. */
function strerrorReentrant(call: Call, code: number, buffer: Pointer, size: Integer): number {
  requireNonNull(call, buffer, "buffer");
  const message = errorMessage(code);
  if (size > 0) call.writeString(buffer, `${message.slice(0, Number(size) - 1)}\0`);
  if (knownErrorMessage(code) === undefined) return errorNumber("EINVAL");
  return message.length < size ? 0 : errorNumber("ERANGE");
}

/** GNU's form, which returns the message and uses the buffer only for an unknown number. */
function strerrorGnu(call: Call, code: number, buffer: Pointer, size: Integer): Pointer {
  if (knownErrorMessage(code) !== undefined) return strerror(call, code);
  strerrorReentrant(call, code, buffer, size);
  return buffer;
}

function compareIgnoringCase(call: Call, left: Pointer, right: Pointer, limit?: Integer): number {
  return compare(call, NARROW, left, right, limit, toLower);
}

function bzero(call: Call, to: Pointer, size: Integer): undefined {
  set(call, NARROW, to, 0, size);
}

export const STRING_H: Header = {
  name: "string.h",
  text: `#include <bits/size_t.h>
#if !defined __STRICT_ANSI__ || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _GNU_SOURCE
#include <strings.h>
#endif
#if defined _GNU_SOURCE
#define strerror_r __gnu_strerror_r
#endif
`,
  functions: [
    define("void *memcpy(void *, const void *, size_t)", memcpy),
    define("void *memmove(void *, const void *, size_t)", memmove),
    define("char *strcpy(char *, const char *)", over(NARROW, copy)),
    define("char *strncpy(char *, const char *, size_t)", over(NARROW, copyPadded)),
    define("char *strcat(char *, const char *)", over(NARROW, concatenate)),
    define("char *strncat(char *, const char *, size_t)", over(NARROW, concatenate)),
    define("int memcmp(const void *, const void *, size_t)", memcmp, READS_ONLY),
    define("int strcmp(const char *, const char *)", over(NARROW, compare), READS_ONLY),
    define("int strcoll(const char *, const char *)", over(NARROW, compare), READS_ONLY),
    define("int strncmp(const char *, const char *, size_t)", over(NARROW, compare), READS_ONLY),
    define("size_t strxfrm(char *, const char *, size_t)", over(NARROW, transform)),
    define("void *memchr(const void *, int, size_t)", over(NARROW, locate), READS_ONLY),
    define("char *strchr(const char *, int)", over(NARROW, findFirst), READS_ONLY),
    define("size_t strcspn(const char *, const char *)", over(NARROW, complementSpan), READS_ONLY),
    define("char *strpbrk(const char *, const char *)", over(NARROW, findAny), READS_ONLY),
    define("char *strrchr(const char *, int)", over(NARROW, findLast), READS_ONLY),
    define("size_t strspn(const char *, const char *)", over(NARROW, span), READS_ONLY),
    define("char *strstr(const char *, const char *)", over(NARROW, findString), READS_ONLY),
    define("char *strtok(char *, const char *)", strtok),
    define("void *memset(void *, int, size_t)", over(NARROW, set)),
    define("char *strerror(int)", strerror),
    define("size_t strlen(const char *)", over(NARROW, length), READS_ONLY),

    define("void *memset_explicit(void *, int, size_t)", over(NARROW, set), FROM_C23),
    define("void *memccpy(void *, const void *, int, size_t)", memccpy, POSIX_OR_C23),
    define("char *strdup(const char *)", over(NARROW, duplicate), { ...POSIX_OR_C23, ...MAY_FAIL }),
    define("char *strndup(const char *, size_t)", over(NARROW, duplicate), { ...POSIX_OR_C23, ...MAY_FAIL }),

    define("size_t strnlen(const char *, size_t)", over(NARROW, length), readsOnly(POSIX)),
    define("char *stpcpy(char *, const char *)", over(NARROW, copyToEnd), POSIX),
    define("char *stpncpy(char *, const char *, size_t)", over(NARROW, copyPaddedToEnd), POSIX),
    define("char *strtok_r(char *, const char *, char **)", strtokReentrant, POSIX),
    define("char *strsep(char **, const char *)", strsep, POSIX),
    define("void explicit_bzero(void *, size_t)", bzero, POSIX),
    define(
      "char *strsignal(int)",
      (call: Call, signal: number) => lastingString(call, KNOWN_MESSAGES, describeSignal(signal)),
      POSIX,
    ),
    define("int strerror_r(int, char *, size_t)", strerrorReentrant, {
      declaredIf: `${EXTENDED} && !defined _GNU_SOURCE`,
    }),

    define("char *__gnu_strerror_r(int, char *, size_t)", strerrorGnu, GNU),
    define("void *mempcpy(void *, const void *, size_t)", mempcpy, GNU),
    define("void *memrchr(const void *, int, size_t)", memrchr, readsOnly(GNU)),
    define("void *memmem(const void *, size_t, const void *, size_t)", memmem, readsOnly(GNU)),
    define("char *strcasestr(const char *, const char *)", strcasestr, readsOnly(GNU)),
    define(
      "char *strchrnul(const char *, int)",
      (call: Call, string: Pointer, value: number) => findFirst(call, NARROW, string, value, true),
      readsOnly(GNU),
    ),
  ],
};

export const STRINGS_H: Header = {
  name: "strings.h",
  text: "#include <bits/size_t.h>\n",
  functions: [
    define("int strcasecmp(const char *, const char *)", compareIgnoringCase, READS_ONLY),
    define("int strncasecmp(const char *, const char *, size_t)", compareIgnoringCase, READS_ONLY),
    define("int bcmp(const void *, const void *, size_t)", memcmp, READS_ONLY),
    define("void bcopy(const void *, void *, size_t)", (call: Call, from: Pointer, to: Pointer, size: Integer) => {
      memmove(call, to, from, size);
      return undefined;
    }),
    define("void bzero(void *, size_t)", bzero),
    define("char *index(const char *, int)", over(NARROW, findFirst), READS_ONLY),
    define("char *rindex(const char *, int)", over(NARROW, findLast), READS_ONLY),
    define("int ffs(int)", findFirstSet, READS_ONLY),
    define("int ffsl(long)", findFirstSet, READS_ONLY),
    define("int ffsll(long long)", findFirstSet, READS_ONLY),
  ],
};

export const MEMORY_H: Header = { name: "memory.h", text: "#include <string.h>\n", functions: [] };
